package lidc.analysis.choice;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import lidc.analysis.rate.LoopRate;
import lidc.ir.cdfg.Memory;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.source.Location;

/**
 * How much of a call each part of a circuit is busy for: its visits times its interval. No call is
 * shorter than its busiest part, however large its buffers. After Styles and Luk, "Exploiting
 * Program Branch Probabilities in Hardware Compilation".
 */
public record Utilisation(List<Part> parts) {
  /** What a part is. */
  public enum Kind {
    LOOP,
    READ_PORT,
    /** A conditional with a loop in an arm, whose figure is an estimate. */
    CONDITIONAL
  }

  /**
   * A part that is used {@code visits} times in a call, at most once in {@code interval} cycles.
   */
  public record Part(Kind kind, String name, Location location, double visits, double interval) {
    public double cycles() {
      return visits * interval;
    }
  }

  /** {@code rates} may lack loops, which then count one cycle for each iteration. */
  public static Utilisation of(Circuit circuit, Workload workload, List<LoopRate> rates) {
    Map<Scope, Double> visits = workload.visits(circuit);
    Map<Scope, Double> intervals =
        rates.stream()
            .filter(
                rate ->
                    rate.accuracy() == LoopRate.Accuracy.EXACT
                        || rate.accuracy() == LoopRate.Accuracy.LOWER_BOUND)
            .collect(Collectors.toMap(LoopRate::loop, rate -> rate.interval().doubleValue()));
    var parts = new ArrayDeque<Part>();
    // For each scope, the cycles from one of its runs to the next; inner scopes come first.
    var busy = new HashMap<Scope, Double>();
    for (int i = workload.decisions().size() - 1; i >= 0; i--) {
      Workload.Decision decision = workload.decisions().get(i);
      Scope scope = circuit.scopes().get(decision.scope());
      double own = Math.max(intervals.getOrDefault(scope, 1.0), busy.getOrDefault(scope, 1.0));
      double cycles;
      if (decision.isLoop()) {
        cycles = own * decision.trips();
        if (!busy.containsKey(scope)) {
          parts.push(
              new Part(
                  Kind.LOOP,
                  scope.label(),
                  scope.location(),
                  requireNonNull(visits.get(scope)),
                  own));
        }
      } else {
        double other = busy.getOrDefault(circuit.scopes().get(decision.scope() + 1), 1.0);
        cycles = 1 / ArmRates.of(decision.outcomes(), 1 / own, 1 / other);
        if (own > 1 && other > 1) {
          parts.push(
              new Part(
                  Kind.CONDITIONAL,
                  scope.label(),
                  scope.location(),
                  requireNonNull(visits.get(scope.parent())),
                  cycles));
        }
      }
      if (decision.isLoop() || cycles > 1) {
        busy.merge(scope.parent(), cycles, Math::max);
      }
    }
    parts.addAll(readPorts(circuit, visits));
    return new Utilisation(List.copyOf(parts));
  }

  private static Collection<Part> readPorts(Circuit circuit, Map<Scope, Double> visits) {
    var ports = new LinkedHashMap<Memory, Part>();
    for (Node node : circuit.nodes()) {
      if (node.unit() instanceof Unit.Load load) {
        ports.merge(
            load.memory(),
            new Part(
                Kind.READ_PORT,
                node.name(),
                node.location(),
                requireNonNull(visits.get(node.scope())),
                1),
            (old, more) ->
                new Part(
                    Kind.READ_PORT, old.name(), old.location(), old.visits() + more.visits(), 1));
      }
    }
    return ports.values();
  }

  /** The cycles of the busiest part that are certain; their inverse bounds the rate of calls. */
  public double leastCycles() {
    return parts.stream()
        .filter(part -> part.kind() != Kind.CONDITIONAL)
        .mapToDouble(Part::cycles)
        .max()
        .orElse(1);
  }

  /** The share of the time for which a part is busy, if calls come as fast as they can. */
  public double of(Part part) {
    return part.cycles() / Math.max(1, leastCycles());
  }
}
