package lidc.analysis.place;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import lidc.analysis.rate.CriticalCycle;
import lidc.analysis.rate.PortContention;
import lidc.analysis.rate.SlotSearch;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.marked.LoopGraph;
import lidc.ir.marked.MarkedGraph;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * Takes from the buffers of each loop without choice the slots that its interval does not need.
 * Every buffer keeps one, so each register stays where it is, and the marked graph proves that the
 * loop still runs. Needs the forks in place.
 */
public final class TrimBuffers {
  /** Each trial solves the whole loop, so only that many of its widest buffers are tried. */
  private static final int MOST_BUFFERS = 200;

  private final List<Node> nodes;
  private final BigFraction goal;
  private final List<Node> buffers;

  private TrimBuffers(List<Node> nodes, BigFraction leastPeriod) {
    this.nodes = nodes;
    BigFraction own = critical().period();
    goal = own.compareTo(leastPeriod) > 0 ? own : leastPeriod;
    buffers =
        nodes.stream()
            .filter(
                node ->
                    node.unit() instanceof Unit.Buffer buffer && buffer.cut() != Unit.Cut.FORWARD)
            .sorted(
                Comparator.comparing((Node node) -> slots(node) == 1)
                    .thenComparingInt(node -> -node.output(0).width()))
            .limit(MOST_BUFFERS)
            .toList();
  }

  /** Gives a lower bound on the slots that the circuit needs, with its registers where they are. */
  public static long run(Circuit circuit, Allocation allocation) {
    Set<Scope> outer = circuit.outerLoops();
    long least = 0;
    for (Map.Entry<Scope, List<Node>> level : circuit.levels().entrySet()) {
      List<Node> nodes = level.getValue();
      least += nodes.stream().filter(node -> node.unit() instanceof Unit.Buffer).count();
      if (allocation.trim() != Allocation.Trim.NONE
          && level.getKey().kind() == Scope.Kind.LOOP
          && level.getKey().control() == Control.ELASTIC
          && !outer.contains(level.getKey())
          && hasNoChoice(nodes)) {
        least += new TrimBuffers(nodes, allocation.leastPeriod()).trim(allocation.trim());
      }
    }
    return least;
  }

  private static boolean hasNoChoice(List<Node> nodes) {
    return PortContention.rivals(nodes).isEmpty()
        && nodes.stream()
            .noneMatch(
                node -> node.scope().kind() == Scope.Kind.ARM || node.unit() instanceof Unit.Call);
  }

  /** Gives how many slots are sure to be needed beyond one in each buffer. */
  private long trim(Allocation.Trim how) {
    var placed = new TreeMap<Integer, Long>();
    var ones = new TreeMap<Integer, Long>();
    for (int i = 0; i < buffers.size(); i++) {
      placed.put(i, slots(buffers.get(i)));
      ones.put(i, 1L);
    }
    var search = new SlotSearch(this::tooSmall, buffer -> 1);
    SlotSearch.Result result = new SlotSearch.Result(search.trimmed(placed, ones), ones.size());
    if (how == Allocation.Trim.EXACT) {
      // A buffer that has one slot may have no time for the mux that a second would bring.
      result =
          new SlotSearch(
                  slots ->
                      tooSmall(slots)
                          .map(
                              small ->
                                  small.stream()
                                      .filter(i -> placed.getOrDefault(i, 1L) > 1)
                                      .toList()),
                  buffer -> 1)
              .exact(result.slots(), ones);
    }
    resize(result.slots());
    return result.lowerBound() - ones.size();
  }

  private Optional<List<Integer>> tooSmall(Map<Integer, Long> slots) {
    resize(slots);
    CriticalCycle<Node> cycle = critical();
    if (!cycle.isDead() && cycle.period().compareTo(goal) <= 0) {
      return Optional.empty();
    }
    return Optional.of(
        cycle.edges().stream()
            .filter(MarkedGraph.Edge::backPressure)
            .map(edge -> buffers.indexOf(edge.cause()))
            .filter(i -> i >= 0)
            .distinct()
            .toList());
  }

  private CriticalCycle<Node> critical() {
    return CriticalCycle.of(LoopGraph.of(nodes)).orElseThrow();
  }

  private void resize(Map<Integer, Long> slots) {
    slots.forEach(
        (i, count) -> {
          var old = (Unit.Buffer) buffers.get(i).unit();
          buffers.get(i).setUnit(new Unit.Buffer(old.width(), old.cut(), Math.toIntExact(count)));
        });
  }

  private static long slots(Node buffer) {
    return ((Unit.Buffer) buffer.unit()).slots();
  }
}
