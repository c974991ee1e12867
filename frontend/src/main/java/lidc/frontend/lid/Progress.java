package lidc.frontend.lid;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** Sees to it that elaboration ends: it finds cycles of dependencies, and bounds depth and size. */
final class Progress {
  private static final int DEEPEST = 100;
  private static final int MOST_STEPS = 500_000;

  private record Goal(Object key, String name) {}

  private final List<Goal> open = new ArrayList<>();
  private final Diagnostics diagnostics;
  private long steps;

  Progress(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** Counts statements, loop iterations or array elements, before they are made. */
  void spend(long count, Location location) {
    steps += count;
    if (steps > MOST_STEPS) {
      throw diagnostics.fatal(
          location,
          "the system is too large: it expands to more than "
              + MOST_STEPS
              + " statements and loop iterations");
    }
  }

  /** A value that is computed once, when it is first needed. */
  <T> Supplier<T> lazily(String name, Location location, Supplier<T> computation) {
    return new Supplier<>() {
      private @Nullable T result;

      @Override
      public T get() {
        if (result == null) {
          result = pursue(new Goal(this, name), "dependency cycle", location, computation);
        }
        return result;
      }
    };
  }

  /** Elaborates a definition, which may hold itself only with other parameters. */
  <T> T inside(Binding binding, Location location, Supplier<T> computation) {
    String problem = "'" + binding.name() + "' contains itself";
    return pursue(new Goal(binding, binding.name()), problem, location, computation);
  }

  private <T> T pursue(Goal goal, String problem, Location location, Supplier<T> computation) {
    int earlier = open.indexOf(goal);
    if (earlier >= 0) {
      String cycle =
          open.stream().skip(earlier).map(each -> each.name() + " -> ").collect(joining());
      throw diagnostics.fatal(location, problem + ": " + cycle + goal.name());
    }
    if (open.size() >= DEEPEST) {
      throw diagnostics.fatal(
          location,
          "'"
              + goal.name()
              + "' is more than "
              + DEEPEST
              + " levels deep; does a recursion not end?");
    }
    open.add(goal);
    try {
      return computation.get();
    } finally {
      open.remove(open.size() - 1);
    }
  }
}
