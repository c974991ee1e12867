package lidc.frontend.check;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import lidc.frontend.type.CType;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import org.jspecify.annotations.Nullable;

/** The nested scopes of ordinary identifiers and of tags. The outermost is the file's. */
final class Scopes {
  /** A struct, union or enum tag. */
  record Tag(String keyword, CType type, boolean defined, Location location) {}

  /** The declarations of one block or parameter list. */
  static final class Scope {
    private final Map<String, Binding> names = new HashMap<>();
    private final Map<String, Tag> tags = new HashMap<>();
  }

  private final Deque<Scope> open = new ArrayDeque<>(List.of(new Scope()));

  <T> T within(Scope scope, Supplier<T> work) {
    open.push(scope);
    try {
      return work.get();
    } finally {
      open.pop();
    }
  }

  <T> T nested(Supplier<T> work) {
    return within(new Scope(), work);
  }

  boolean atFileScope() {
    return open.size() == 1;
  }

  @Nullable Binding find(String name) {
    for (Scope scope : open) {
      Binding binding = scope.names.get(name);
      if (binding != null) {
        return binding;
      }
    }
    return null;
  }

  /** The end of a message about an unknown name of a type, or of a value. */
  String hint(String name, boolean isType) {
    return Spelling.hint(
        name,
        open.stream()
            .flatMap(scope -> scope.names.entrySet().stream())
            .filter(known -> !(known.getValue() instanceof Binding.Broken))
            .filter(known -> (known.getValue() instanceof Binding.Typedef) == isType)
            .map(Map.Entry::getKey)
            .toList());
  }

  @Nullable Binding findHere(String name) {
    return open.element().names.get(name);
  }

  /** Binds a name in the innermost scope, whatever it meant there. */
  void bind(String name, Binding binding) {
    open.element().names.put(name, binding);
  }

  void bindInFile(String name, Binding binding) {
    open.getLast().names.put(name, binding);
  }

  /** Binds a name that must be new in the innermost scope. */
  void declare(String name, Binding binding, Location at) {
    Binding earlier = findHere(name);
    if (earlier != null && !(earlier instanceof Binding.Broken)) {
      throw redefinition(name, at, earlier.location());
    }
    bind(name, binding);
  }

  /** Silences the uses of a name whose declaration failed, unless an earlier one holds. */
  void markBroken(String name, Location at) {
    open.element().names.putIfAbsent(name, new Binding.Broken(at));
  }

  @Nullable Tag findTag(String name) {
    for (Scope scope : open) {
      Tag tag = scope.tags.get(name);
      if (tag != null) {
        return tag;
      }
    }
    return null;
  }

  @Nullable Tag findTagHere(String name) {
    return open.element().tags.get(name);
  }

  void bindTag(String name, Tag tag) {
    open.element().tags.put(name, tag);
  }

  static Rejection redefinition(String name, Location at, Location earlier) {
    return new Rejection(
        Diagnostic.error(at, "redefinition of '" + name + "'")
            .withNote(earlier, "the previous definition is here"));
  }
}
