package lidc.analysis.place;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lidc.analysis.place.LevelGraph.Edge;
import lidc.analysis.place.LevelGraph.Net;
import lidc.analysis.place.LevelGraph.Vertex;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.handshake.UnitModel.Arc;
import org.jspecify.annotations.Nullable;

/**
 * The cycle in which each vertex of a level starts, in steady state, with operators chained as far
 * as the period allows. A token that waits for a cycle or more gets a register; one that does not
 * goes by wire. Vertices start as early as they can and only ever move later, so a recurrence
 * settles exactly if it fits the interval, and then has its registers where they cost nothing.
 */
final class Schedule {
  /**
   * What the consumers of a net see.
   *
   * @param raw at the producer
   * @param wired at a consumer that takes the token at once; null if there is no time for that
   * @param late whether a buffer must start with a plain register
   */
  record Output(Arrival raw, @Nullable Arrival wired, boolean late) {}

  /** A vertex's cycle, and the most that each input may use up. */
  private record Position(long cycle, List<Arrival> inputs, List<Output> outputs) {}

  private static final int MOST_SWEEPS = 40;
  private static final int SPARE_SWEEPS = 10;

  /** A recurrence that moves as a whole in this many sweeps in a row will do so for ever. */
  private static final int MOST_SLIPS = 2;

  private final Plan plan;
  private final PathTiming timing;
  private final @Nullable Position[] positions;

  Schedule(Plan plan, PathTiming timing) {
    this.plan = plan;
    this.timing = timing;
    positions = new Position[plan.graph().vertices.size()];
  }

  Plan plan() {
    return plan;
  }

  /** Places a component after those placed so far, and says whether it fits the interval. */
  boolean place(List<Vertex> component) {
    if (settle(component, Map.of())) {
      return true;
    }
    // Late operands can push a recurrence round for ever. Once all are in registers, they cannot.
    component.forEach(vertex -> positions[vertex.id] = null);
    OptionalLong lastOperand =
        component.stream()
            .flatMap(vertex -> vertex.inputs.stream())
            .filter(this::isPlaced)
            .mapToLong(edge -> -waitOn(edge, 0))
            .max();
    return lastOperand.isPresent()
        && settle(
            component,
            component.stream()
                .collect(
                    Collectors.toMap(vertex -> vertex, vertex -> lastOperand.getAsLong() + 2)));
  }

  /**
   * Starts the carries of a placed recurrence with their first consumers, if that delays no work. A
   * value then enters the loop when it is needed, which shortens a recurrence of the loop around.
   */
  void delayCarries(List<Vertex> component) {
    var starts = new HashMap<Vertex, Long>();
    for (Vertex vertex : component) {
      if (vertex.node != null && vertex.node.unit() instanceof Unit.Carry) {
        vertex.outputs.get(0).edges.stream()
            .filter(edge -> positions[edge.consumer.id] != null)
            .mapToLong(this::waitOn)
            .min()
            .stream()
            .filter(wait -> wait > 0)
            .forEach(wait -> starts.put(vertex, cycle(vertex) + wait));
      }
    }
    if (starts.isEmpty()) {
      return;
    }
    var before = new HashMap<Vertex, Position>();
    component.forEach(vertex -> before.put(vertex, position(vertex)));
    component.forEach(vertex -> positions[vertex.id] = null);
    boolean delaysNoWork =
        settle(component, starts)
            && component.stream()
                .allMatch(
                    vertex ->
                        onlySteers(vertex)
                            || cycle(vertex) <= requireNonNull(before.get(vertex)).cycle());
    if (!delaysNoWork) {
      before.forEach((vertex, position) -> positions[vertex.id] = position);
    }
  }

  private static boolean onlySteers(Vertex vertex) {
    return vertex.node != null
        && (vertex.node.unit() instanceof Unit.Carry || vertex.node.unit() instanceof Unit.Gate);
  }

  private boolean settle(List<Vertex> component, Map<Vertex, Long> starts) {
    long backEdges =
        component.stream()
            .flatMap(vertex -> vertex.inputs.stream())
            .filter(edge -> edge.use.crossesIteration())
            .count();
    int slips = 0;
    var settled = new BitSet();
    for (long sweeps = Math.min(2 * backEdges + SPARE_SWEEPS, MOST_SWEEPS);
        sweeps > 0 && slips < MOST_SLIPS;
        sweeps--) {
      boolean changed = false;
      boolean allLater = true;
      for (Vertex vertex : component) {
        if (settled.get(vertex.id)) {
          allLater = false;
          continue;
        }
        Position position = earliestPosition(vertex, starts.getOrDefault(vertex, 0L));
        if (position == null) {
          return false;
        }
        Position old = positions[vertex.id];
        positions[vertex.id] = position;
        // Only an operand that moves, or a rival for a resource, can move it again.
        settled.set(vertex.id, !plan.graph().reservations.binds(vertex));
        if (!position.equals(old)) {
          changed = true;
          vertex.outputs.forEach(net -> net.edges.forEach(edge -> settled.clear(edge.consumer.id)));
        }
        allLater &= old != null && position.cycle() > old.cycle();
      }
      if (!changed || backEdges == 0) {
        return true;
      }
      slips = allLater ? slips + 1 : 0;
    }
    return false;
  }

  long cycle(Vertex vertex) {
    return position(vertex).cycle();
  }

  Output output(Net net) {
    return position(net.producer).outputs().get(net.producer.outputs.indexOf(net));
  }

  /** The cycles that a token waits on an edge; less than none if its arm is late. */
  long waitOn(Edge edge) {
    return waitOn(edge, cycle(edge.consumer));
  }

  /** The arrival that the consumer of an edge counts on. */
  Arrival budget(Edge edge) {
    return position(edge.consumer).inputs().get(edge.consumer.inputs.indexOf(edge));
  }

  /** Moves a vertex; the caller keeps the wait on each edge at or above {@link #leastWaits}. */
  void move(Vertex vertex, long cycles) {
    Position old = position(vertex);
    positions[vertex.id] = new Position(old.cycle() + cycles, old.inputs(), old.outputs());
  }

  /** For each input of a vertex, the shortest wait with which no path gets longer than it is. */
  long[] leastWaits(Vertex vertex) {
    Position position = position(vertex);
    var inputs = new ArrayList<>(position.inputs());
    long[] least = new long[inputs.size()];
    boolean isOnTime = isWithin(pass(vertex, inputs), position);
    Unit unit = vertex.node == null ? null : plan.unit(vertex.node);
    List<List<Arc>> arcs = unit == null ? List.of() : timing.arcsByInput(unit, least.length);
    for (int i = 0; i < least.length; i++) {
      Edge edge = vertex.inputs.get(i);
      if (edge.net == null) {
        continue;
      }
      long present = registerStages(edge, waitOn(edge));
      Arrival assumed = inputs.get(i);
      for (; least[i] < present; least[i]++) {
        Arrival sooner = arrival(edge, least[i]);
        if (sooner != null) {
          inputs.set(i, assumed.max(sooner));
          PathTiming.Passage changed =
              unit == null ? pass(vertex, inputs) : timing.through(unit, arcs.get(i), inputs);
          if (inputs.equals(position.inputs()) || (isOnTime && isWithin(changed, position))) {
            break;
          }
          inputs.set(i, assumed);
        }
      }
    }
    return least;
  }

  private static boolean isWithin(PathTiming.Passage passage, Position position) {
    return passage.fits()
        && IntStream.range(0, position.outputs().size())
            .allMatch(i -> passage.outputs().get(i).within(position.outputs().get(i).raw()));
  }

  /** Null if a resource that the vertex needs is never free. */
  private @Nullable Position earliestPosition(Vertex vertex, long start) {
    Position old = positions[vertex.id];
    long cycle = old == null ? start : old.cycle();
    for (Edge edge : vertex.inputs) {
      if (isPlaced(edge)) {
        cycle = Math.max(cycle, -waitOn(edge, 0) - plan.lateness().getOrDefault(edge, 0L));
      }
    }
    while (true) {
      OptionalLong free =
          plan.graph().reservations.firstFree(vertex, cycle, plan.interval(), this::cycleIfPlaced);
      if (free.isEmpty()) {
        return null;
      }
      cycle = free.getAsLong();
      Position position =
          tryPosition(vertex, cycle, old != null && old.cycle() == cycle ? old : null);
      if (position != null) {
        return position;
      }
      cycle++;
    }
  }

  /** Null if a later cycle would shorten a path that is too long. */
  private @Nullable Position tryPosition(Vertex vertex, long cycle, @Nullable Position before) {
    var inputs = new ArrayList<Arrival>();
    boolean allRegistered = true;
    for (Edge edge : vertex.inputs) {
      Arrival least = leastArrival(edge);
      Arrival arrival =
          isPlaced(edge) ? arrival(edge, registerStages(edge, waitOn(edge, cycle))) : least;
      if (arrival == null) {
        return null;
      }
      arrival = before == null ? arrival : arrival.max(before.inputs().get(inputs.size()));
      allRegistered &= arrival.equals(least) && (!isPlaced(edge) || waitOn(edge, cycle) > 0);
      inputs.add(arrival);
    }
    PathTiming.Passage passage = pass(vertex, inputs);
    boolean fits = passage.fits();
    var outputs = new ArrayList<Output>();
    for (Net net : vertex.outputs) {
      Arrival raw = passage.outputs().get(outputs.size());
      fits &=
          vertex.loop != null
              || (net.edges.isEmpty() && net.channel.uses().isEmpty())
              || timing.canBeCut(net.width(), forked(net, raw));
      outputs.add(output(net, raw));
    }
    return fits || allRegistered ? new Position(cycle, inputs, outputs) : null;
  }

  private PathTiming.Passage pass(Vertex vertex, List<Arrival> inputs) {
    if (vertex.node != null) {
      return timing.through(plan.unit(vertex.node), inputs);
    }
    PlacedLoop loop = requireNonNull(vertex.loop);
    boolean fits =
        IntStream.range(0, inputs.size())
            .allMatch(i -> inputs.get(i).within(loop.inlets().get(i).budget()));
    return new PathTiming.Passage(
        loop.outlets().stream().map(PlacedLoop.Outlet::arrival).toList(), fits);
  }

  private Output output(Net net, Arrival raw) {
    if (plan.needsRegister(net)) {
      return new Output(raw, null, false);
    }
    Arrival wired = forked(net, raw);
    if (plan.needsSlot(net)) {
      PathTiming.Passage bypass = timing.bypassed(net.width(), raw);
      wired = forked(net, bypass.outputs().get(0));
      if (!bypass.fits() || !timing.canBeCut(net.width(), wired)) {
        return new Output(raw, null, timing.isLate(net.width(), raw));
      }
    }
    // A sole consumer that waits has its slot in the buffer in which it waits.
    return new Output(raw, wired, timing.isLate(net.width(), net.edges.size() == 1 ? raw : wired));
  }

  /**
   * How many cycles of a wait matter to timing. A late arm gets a register only if it needs one.
   */
  private long registerStages(Edge edge, long wait) {
    if (wait >= 0) {
      return Math.min(wait, 2);
    }
    Arrival wired = output(requireNonNull(edge.net)).wired();
    return wired != null && wired.data() <= timing.period() / 2 ? 0 : 1;
  }

  private @Nullable Arrival arrival(Edge edge, long registerStages) {
    Net net = requireNonNull(edge.net);
    Output output = output(net);
    Arrival least = leastArrival(edge);
    if (registerStages == 0) {
      return output.wired() == null ? null : least.max(output.wired());
    }
    boolean muxComesLast = registerStages == 1 && output.late() && plan.slots(2) > 1;
    return muxComesLast
        ? least.max(forked(net, timing.registeredThenBypassed(net.width())))
        : least;
  }

  private Arrival leastArrival(Edge edge) {
    int width = edge.channel().width();
    if (edge.net != null) {
      return forked(edge.net, timing.registered(width));
    }
    if (edge.channel().isConstant()) {
      return Arrival.CONSTANT;
    }
    // An outer recurrence reaches an inner one through the outer loop's own mux.
    boolean nested = plan.graph().scope.parent().level().kind() == Scope.Kind.LOOP;
    return timing.entryBudget(
        width, plan.roomyEntry(), nested && edge.use.node().unit() instanceof Unit.Carry);
  }

  private Arrival forked(Net net, Arrival arrival) {
    return timing.forked(net.width(), net.edges.size(), arrival);
  }

  private long waitOn(Edge edge, long consumerCycle) {
    Net net = requireNonNull(edge.net);
    long needed = consumerCycle + edge.offset + edge.distance * plan.interval();
    return needed - cycle(net.producer) - net.latency;
  }

  private OptionalLong cycleIfPlaced(Vertex vertex) {
    Position position = positions[vertex.id];
    return position == null ? OptionalLong.empty() : OptionalLong.of(position.cycle());
  }

  private boolean isPlaced(Edge edge) {
    return edge.net != null && positions[edge.net.producer.id] != null;
  }

  private Position position(Vertex vertex) {
    return requireNonNull(positions[vertex.id]);
  }
}
