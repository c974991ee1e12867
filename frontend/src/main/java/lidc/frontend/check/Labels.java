package lidc.frontend.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import lidc.frontend.tree.Stmt;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import org.jspecify.annotations.Nullable;

/** The named labels of one function. No jump may enter a statement expression. */
final class Labels {
  private final Map<String, Stmt.Label> byName = new HashMap<>();
  private final Map<String, Mention> definitions = new HashMap<>();
  private final List<Mention> jumps = new ArrayList<>();
  private Region region = new Region(null);

  /** A function's body or a statement expression. Equal by identity. */
  static final class Region {
    private final @Nullable Region outer;

    private Region(@Nullable Region outer) {
      this.outer = outer;
    }

    private boolean isWithin(Region other) {
      return equals(other) || (outer != null && outer.isWithin(other));
    }
  }

  private record Mention(String name, Region region, Location location) {}

  Region region() {
    return region;
  }

  <T> T inStatementExpression(Supplier<T> work) {
    Region outer = region;
    region = new Region(outer);
    try {
      return work.get();
    } finally {
      region = outer;
    }
  }

  Stmt.Label define(String name, Location at) {
    Mention earlier = definitions.putIfAbsent(name, new Mention(name, region, at));
    if (earlier != null) {
      throw Scopes.redefinition(name, at, earlier.location());
    }
    return byName.computeIfAbsent(name, Stmt.Label::new);
  }

  Stmt jumpTo(String name, Location at) {
    jumps.add(new Mention(name, region, at));
    return new Stmt.Goto(byName.computeIfAbsent(name, Stmt.Label::new), at);
  }

  void checkJumps(Diagnostics diagnostics) {
    for (Mention jump : jumps) {
      Mention target = definitions.get(jump.name());
      if (target == null) {
        diagnostics.error(
            jump.location(),
            "label '"
                + jump.name()
                + "' is used but not defined"
                + Spelling.hint(jump.name(), definitions.keySet()));
      } else if (!jump.region().isWithin(target.region())) {
        diagnostics.error(jump.location(), "a jump cannot enter a statement expression");
      }
    }
  }
}
