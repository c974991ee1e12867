package lidc.analysis.rate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.marked.LoopGraph;
import lidc.ir.marked.MarkedGraph;
import org.apache.commons.math3.fraction.BigFraction;

/** Reads each loop's initiation interval off a circuit whose forks and buffers are in place. */
public final class LoopRates {
  private final Map<Scope, PlannedRate> plans;
  private final Map<Scope, List<Node>> levels;
  private final Map<Scope, List<Scope>> innerLoops = new HashMap<>();

  private LoopRates(Circuit circuit, Map<Scope, PlannedRate> plans) {
    this.plans = plans;
    levels = circuit.levels();
    for (Scope scope : circuit.scopes()) {
      if (scope.kind() == Scope.Kind.LOOP) {
        innerLoops.computeIfAbsent(scope.parent().level(), outer -> new ArrayList<>()).add(scope);
      }
    }
  }

  /** The rates of all loops, outer ones first; placement gives the planned intervals. */
  public static List<LoopRate> of(Circuit circuit, Map<Scope, PlannedRate> plans) {
    var rates = new LoopRates(circuit, plans);
    return rates.levels.entrySet().stream()
        .filter(level -> level.getKey().kind() == Scope.Kind.LOOP)
        .map(
            level ->
                rates.innerLoops.containsKey(level.getKey())
                    ? rates.outer(level.getKey())
                    : rates.innermost(level.getKey(), level.getValue()))
        .toList();
  }

  /** The innermost loop with the longest interval, whose rate stands for the circuit's. */
  public static Optional<LoopRate> slowest(List<LoopRate> rates) {
    return rates.stream()
        .filter(rate -> rate.limit() != LoopRate.Limit.INNER_LOOP)
        .max(Comparator.comparing(LoopRate::interval));
  }

  private LoopRate outer(Scope loop) {
    var causes = new ArrayList<LoopRate.Cause>();
    for (Scope inner : requireNonNull(innerLoops.get(loop))) {
      String runs =
          inner.trips() == 0
              ? "whose length depends on data; one iteration is assumed"
              : "of " + inner.trips() + " iterations";
      causes.add(new LoopRate.Cause(inner.location(), "it holds this loop, " + runs));
    }
    LoopRate.Accuracy accuracy =
        loop.control() == Control.STATIC ? LoopRate.Accuracy.EXACT : LoopRate.Accuracy.ESTIMATE;
    return new LoopRate(loop, intervalOf(loop), accuracy, LoopRate.Limit.INNER_LOOP, causes);
  }

  /** An interval that was asked for only to save slots does not hold an elastic outer loop back. */
  private BigFraction intervalOf(Scope loop) {
    List<Scope> inside = innerLoops.get(loop);
    if (inside == null) {
      return innermost(loop, requireNonNull(levels.get(loop))).interval();
    }
    PlannedRate plan = requireNonNull(plans.get(loop));
    var planned = new BigFraction(plan.interval());
    if (loop.control() != Control.ELASTIC || plan.asked() == 1) {
      return planned;
    }
    return inside.stream()
        .map(inner -> intervalOf(inner).multiply(Math.max(1, inner.trips())))
        .max(Comparator.naturalOrder())
        .orElse(planned);
  }

  private LoopRate scheduled(Scope loop, List<Node> nodes) {
    PlannedRate plan = requireNonNull(plans.get(loop));
    var interval = new BigFraction(plan.interval());
    Bottleneck bottleneck;
    if (plan.interval() == 1) {
      bottleneck = new Bottleneck(LoopRate.Limit.NONE, List.of());
    } else if (plan.wasImposed(interval)) {
      bottleneck = Bottleneck.asked(loop);
    } else if (!plan.contenders().isEmpty()) {
      bottleneck = Bottleneck.contended(plan.contenders());
    } else {
      bottleneck = Bottleneck.of(plan.cycleBehind(interval, LoopGraph.of(nodes)), exitTest(nodes));
    }
    return new LoopRate(
        loop, interval, LoopRate.Accuracy.EXACT, bottleneck.limit(), bottleneck.causes());
  }

  private LoopRate innermost(Scope loop, List<Node> nodes) {
    if (loop.control() == Control.STATIC) {
      return scheduled(loop, nodes);
    }
    MarkedGraph<Node> graph = LoopGraph.of(nodes);
    CriticalCycle<Node> critical = CriticalCycle.of(graph).orElseThrow();
    if (critical.isDead()) {
      throw new IllegalStateException(loop + " has a cycle without a free slot");
    }
    BigFraction interval = critical.period();
    List<LoopRate.Cause> calls =
        nodes.stream()
            .filter(node -> node.unit() instanceof Unit.Call)
            .map(
                call ->
                    new LoopRate.Cause(
                        call.location(),
                        "the calls of '"
                            + call.name()
                            + "' share one circuit, and each waits for the last to end"))
            .toList();
    if (!calls.isEmpty()) {
      return new LoopRate(
          loop, interval, LoopRate.Accuracy.ESTIMATE, LoopRate.Limit.SHARED_CALL, calls);
    }
    Optional<List<Node>> rivals = mostContendedReads(nodes);
    Optional<List<Node>> sharers = sharers(nodes);
    boolean hasChoice = nodes.stream().anyMatch(node -> node.unit() instanceof Unit.Merge);
    // The interval is that of iterations which take no late arm, and have all their credits.
    boolean mayWait =
        nodes.stream().anyMatch(node -> node.scope().isLate() || node.unit() instanceof Unit.Window)
            || sharers.isPresent();
    LoopRate.Accuracy accuracy =
        nodes.stream().anyMatch(LoopRates::isInexact)
            ? LoopRate.Accuracy.ESTIMATE
            : accuracy(
                hasChoice && (rivals.isPresent() || !interval.equals(BigFraction.ONE)),
                rivals.isPresent() || mayWait);
    if (rivals.isPresent() && interval.compareTo(new BigFraction(rivals.get().size())) < 0) {
      return new LoopRate(
          loop,
          new BigFraction(rivals.get().size()),
          accuracy,
          LoopRate.Limit.MEMORY_PORT,
          List.of(Bottleneck.port(rivals.get())));
    }
    if (sharers.isPresent() && interval.compareTo(new BigFraction(sharers.get().size())) < 0) {
      Bottleneck shared = Bottleneck.contended(sharers.get());
      return new LoopRate(
          loop, new BigFraction(sharers.get().size()), accuracy, shared.limit(), shared.causes());
    }
    if (interval.equals(BigFraction.ONE)) {
      return new LoopRate(loop, interval, accuracy, LoopRate.Limit.NONE, List.of());
    }
    PlannedRate plan = requireNonNull(plans.get(loop));
    if (plan.wasImposed(interval)) {
      Bottleneck imposed = Bottleneck.fewSlots(loop);
      return new LoopRate(loop, interval, accuracy, imposed.limit(), imposed.causes());
    }
    if (loop.control() == Control.SEQUENTIAL) {
      Bottleneck apart = Bottleneck.noOverlap(loop);
      return new LoopRate(loop, interval, accuracy, apart.limit(), apart.causes());
    }
    CriticalCycle<Node> forward = plan.cycleBehind(interval, graph);
    Node exitTest = exitTest(nodes);
    Bottleneck bottleneck =
        forward.period().equals(interval)
            ? Bottleneck.of(forward, exitTest)
            : Bottleneck.slowUnit(graph)
                .orElseGet(() -> Bottleneck.backPressure(loop, forward, exitTest));
    return new LoopRate(loop, interval, accuracy, bottleneck.limit(), bottleneck.causes());
  }

  private static boolean isInexact(Node node) {
    return node.unit() instanceof Unit.Island
        || (node.unit() instanceof Unit.Extern call && !call.isExact());
  }

  /** The node that computes a loop's condition. */
  private static Node exitTest(List<Node> nodes) {
    Node at =
        nodes.stream().filter(node -> node.unit() instanceof Unit.Prime).findFirst().orElseThrow();
    do {
      at = at.input(0).producer();
    } while (PlannedRate.onlyPassesOn(at));
    return at;
  }

  private static LoopRate.Accuracy accuracy(boolean choiceMatters, boolean contended) {
    if (choiceMatters) {
      return contended ? LoopRate.Accuracy.ESTIMATE : LoopRate.Accuracy.UPPER_BOUND;
    }
    return contended ? LoopRate.Accuracy.LOWER_BOUND : LoopRate.Accuracy.EXACT;
  }

  /**
   * The operations of each iteration on the busiest shared operator, if the loop has such a one.
   */
  private static Optional<List<Node>> sharers(List<Node> nodes) {
    var pools = new TreeMap<Integer, List<Node>>();
    for (Node node : nodes) {
      if (node.unit() instanceof Unit.Shared shared) {
        pools
            .computeIfAbsent(shared.pool(), pool -> new ArrayList<>())
            .addAll(node.scope().kind() == Scope.Kind.ARM ? List.of() : List.of(node));
      }
    }
    return pools.values().stream().max(Comparator.comparingInt(List::size));
  }

  private static Optional<List<Node>> mostContendedReads(List<Node> nodes) {
    return PortContention.rivals(nodes).values().stream().max(Comparator.comparingInt(List::size));
  }
}
