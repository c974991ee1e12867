package lidc.ir.text;

import java.util.HashMap;
import java.util.Map;
import lidc.ir.source.Location;

/** The things that the names of one kind stand for. A name has one definition. */
final class Scope<T> {
  private final String sigil;
  private final Map<String, T> definitions = new HashMap<>();

  Scope(String sigil) {
    this.sigil = sigil;
  }

  void define(String name, T thing, Tokens line, Location location) {
    if (definitions.putIfAbsent(name, thing) != null) {
      throw line.reject(location, "'" + sigil + name + "' is defined twice");
    }
  }

  boolean definesNext(Tokens line) {
    String token = line.peek(0);
    return token.startsWith(sigil) && definitions.containsKey(token.substring(sigil.length()));
  }

  /** Reads a name, and gives what it stands for. */
  T use(Tokens line) {
    String name = sigil.isEmpty() ? line.next("a label") : line.name(sigil);
    T thing = definitions.get(name);
    if (thing == null) {
      throw line.rejectLast("'" + sigil + name + "' is not defined");
    }
    return thing;
  }
}
