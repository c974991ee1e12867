package lidc.analysis.place;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Memory;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;

/**
 * What a level is scheduled for.
 *
 * @param interval cycles from one iteration to the next
 * @param lateness how late the slower arm of a conditional may reach its merge. A recurrence
 *     through that arm then costs time only in the iterations that take it.
 * @param roomyEntry whether values may pass some logic on their way into the loop
 * @param rivals for each memory, the reads that compete for its port
 */
record Plan(
    LevelGraph graph,
    long interval,
    Map<LevelGraph.Edge, Long> lateness,
    boolean roomyEntry,
    Map<Memory, List<Node>> rivals) {
  /** The interval of the function, whose calls do not overlap. */
  static final long NEVER = 1L << 48;

  private static final int MOST_SPARE_READ_SLOTS = 3;
  private static final int MOST_SLOTS_AROUND_LOOPS = 8;

  /** The slots that keep the interval if each token stays for {@code cycles}. */
  int slots(long cycles) {
    long slots = (cycles + interval - 1) / interval;
    return Math.toIntExact(
        graph.innerLoops.isEmpty() ? slots : Math.min(slots, MOST_SLOTS_AROUND_LOOPS));
  }

  /** The cycles of a wait that a token can spend inside its consumer. */
  long absorbed(LevelGraph.Edge edge) {
    return edge.use.node().unit() instanceof Unit.Delay
            || edge.use.node().unit() instanceof Unit.State
            || edge.use.node().unit() instanceof Unit.Window
        ? Math.max(0, edge.use.distance() * interval - 1)
        : 0;
  }

  /** The smallest build of a node's unit that keeps the interval. */
  Unit unit(Node node) {
    if (node.unit() instanceof Unit.Shared shared) {
      return shared.withSlots(slotsFor(shared.latency(0), shared.clients() - 1));
    }
    if (node.unit() instanceof Unit.Operator operator && operator.stages() > 0 && interval > 1) {
      return new Unit.Operator(operator.computation(), operator.stages(), Unit.Intake.WHEN_EMPTY);
    }
    if (node.unit() instanceof Unit.Load load) {
      int slots =
          slotsFor(
              load.readLatency(), rivals.getOrDefault(load.memory(), List.of(node)).size() - 1);
      return new Unit.Load(load.memory(), load.readLatency(), slots, load.takesTurns());
    }
    return node.unit();
  }

  /** The slots for the results of a unit that may have to wait for some others. */
  private int slotsFor(int latency, int others) {
    if (graph.scope.control() == Control.STATIC) {
      return Math.toIntExact(latency / interval + 1);
    }
    return slots(
        latency
            + 1L
            + (graph.scope.kind() == Scope.Kind.LOOP || graph.scope.overlapsRuns()
                ? Math.min(others, MOST_SPARE_READ_SLOTS)
                : 0));
  }

  /** Whether a token is there for one cycle only, so that a sequential level must catch it. */
  boolean needsRegister(LevelGraph.Net net) {
    if (graph.scope.control() != Control.SEQUENTIAL) {
      return false;
    }
    if (net.producer.node == null) {
      return requireNonNull(net.producer.loop).scope().control() == Control.ELASTIC;
    }
    Unit unit = net.producer.node.unit();
    return unit instanceof Unit.Extern
        || (graph.scope.isUnhurried()
            && net.width() > 0
            && (unit instanceof Unit.Load || unit instanceof Unit.Shared));
  }

  /**
   * Whether a channel needs a slot even if its token is taken at once.
   *
   * <p>A schedule that holds in every iteration proves that its level cannot deadlock. Inner loops
   * and late arms void that proof. A slot on each back edge restores it, because an iteration can
   * then drain without the next one; and a slot on each exit of a loop lets all its results leave,
   * in whatever order they are taken.
   */
  boolean needsSlot(LevelGraph.Net net) {
    if (graph.scope.control() == Control.STATIC) {
      return false;
    }
    if (net.producer.loop != null) {
      return net.producer.outputs.size() > 1;
    }
    boolean scheduleAlwaysHolds =
        graph.innerLoops.isEmpty() && lateness.isEmpty() && !graph.mayFallBehind;
    return !scheduleAlwaysHolds && net.isCarried;
  }
}
