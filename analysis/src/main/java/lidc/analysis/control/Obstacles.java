package lidc.analysis.control;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import lidc.ir.handshake.Borders;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;

/** What keeps a loop from running without handshakes. */
final class Obstacles {
  /** Keeps the cycles of a nest within the range of an int. */
  private static final long MOST_INNER_TRIPS = 1 << 20;

  private final Borders borders;
  private final Map<Scope, List<Node>> levels;
  private final Predicate<Scope> isForbidden;

  Obstacles(Circuit circuit, Borders borders, Predicate<Scope> isForbidden) {
    this.borders = borders;
    this.isForbidden = isForbidden;
    levels = circuit.levels();
  }

  Optional<String> toSequence(Scope loop) {
    if (isForbidden.test(loop)) {
      return Optional.of("a pragma keeps the loop at line " + loop.location().line() + " dynamic");
    }
    return loop.keepsHistory()
        ? Optional.of("the loop at line " + loop.location().line() + " has a load-store queue")
        : Optional.empty();
  }

  Optional<String> toSchedule(Scope loop) {
    return toSchedule(loop, 1);
  }

  private Optional<String> toSchedule(Scope loop, long innerTrips) {
    Optional<String> own =
        toSequence(loop)
            .or(
                () ->
                    requireNonNull(levels.get(loop)).stream()
                        .flatMap(node -> varies(node).stream())
                        .findFirst());
    for (Scope inner : own.isPresent() ? List.<Scope>of() : borders.loopsIn(loop)) {
      String name = "the loop at line " + inner.location().line();
      if (inner.trips() == 0) {
        return Optional.of("the trips of " + name + " depend on data");
      } else if (inner.trips() > MOST_INNER_TRIPS / innerTrips) {
        return Optional.of(name + " is too long");
      }
      Optional<String> inside = toSchedule(inner, innerTrips * inner.trips());
      if (inside.isPresent()) {
        return inside;
      }
    }
    return own;
  }

  private static Optional<String> varies(Node node) {
    String place = " at line " + node.location().line();
    if (node.unit() instanceof Unit.Call || node.unit() instanceof Unit.Extern) {
      return Optional.of("the time of the call" + place + " is not fixed");
    }
    if (node.unit() instanceof Unit.Access access && access.memory().isStream()) {
      return Optional.of(
          "the stream '" + access.memory().name() + "'" + place + " may have to wait");
    }
    return node.unit() instanceof Unit.Window
        ? Optional.of("the distance of the read" + place + " depends on data")
        : Optional.empty();
  }
}
