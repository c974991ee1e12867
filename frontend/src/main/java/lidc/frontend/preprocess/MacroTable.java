package lidc.frontend.preprocess;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lidc.frontend.preprocess.Token.Kind;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** The macros that are defined at the current point of a translation unit. */
final class MacroTable {
  private static final Set<String> COMPUTED =
      Set.of("__FILE__", "__LINE__", "__COUNTER__", "__has_include");

  private final Diagnostics diagnostics;
  private final Map<String, Macro> macros = new HashMap<>();
  private final Map<String, Deque<Optional<Macro>>> pushed = new HashMap<>();
  private int counter;

  MacroTable(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  @Nullable Macro find(String name) {
    return macros.get(name);
  }

  boolean isDefined(String name) {
    return macros.containsKey(name) || COMPUTED.contains(name);
  }

  void define(Macro macro) {
    Token name = macro.name();
    Macro old = macros.put(name.spelling(), macro);
    if (old != null && !old.meansTheSameAs(macro) && !isShipped(old) && !isShipped(macro)) {
      diagnostics.report(
          Diagnostic.warning(name.location(), "'" + name.spelling() + "' redefined")
              .withNote(old.name().location(), "the previous definition is here"));
    }
  }

  void undefine(String name) {
    macros.remove(name);
  }

  void push(String name) {
    pushed.computeIfAbsent(name, key -> new ArrayDeque<>()).push(Optional.ofNullable(find(name)));
  }

  void pop(String name) {
    Deque<Optional<Macro>> saved = pushed.get(name);
    if (saved != null && !saved.isEmpty()) {
      saved.pop().ifPresentOrElse(macro -> macros.put(name, macro), () -> undefine(name));
    }
  }

  /** The value of a macro that depends on where it is used; any other name stands for itself. */
  Token computed(Token name) {
    Location at = name.location();
    return switch (name.spelling()) {
      case "__FILE__" ->
          new Token(Kind.STRING, Spellings.quote(TextFile.encode(at.file())), at, name.spaced());
      case "__LINE__" -> new Token(Kind.NUMBER, Integer.toString(at.line()), at, name.spaced());
      case "__COUNTER__" -> new Token(Kind.NUMBER, Integer.toString(counter++), at, name.spaced());
      default -> name;
    };
  }

  /** Our headers spell a value differently from the system's, which a program may repeat. */
  private static boolean isShipped(Macro macro) {
    return macro.name().location().file().startsWith(Headers.SHIPPED);
  }
}
