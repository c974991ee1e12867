package lidc.analysis.place;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lidc.analysis.place.LevelGraph.Edge;
import lidc.analysis.place.LevelGraph.Net;
import lidc.analysis.place.LevelGraph.Vertex;
import lidc.analysis.rate.PlannedRate;
import lidc.analysis.rate.PortContention;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.handshake.UnitModel;

/**
 * Adds the buffers that meet the period, and then the slots that keep each loop's best rate. Runs
 * before forks are inserted. Afterwards every cycle has a cut in valid, a cut in ready and a free
 * slot.
 */
public final class PlaceBuffers {
  /** Longer loops need no other buffers than one of this length, and would overflow the cycles. */
  private static final long LONGEST_RUN = 1L << 36;

  private final Circuit circuit;
  private final KnownIntervals known;
  private final Map<Control, PathTiming> timings = new EnumMap<>(Control.class);
  private final Map<Scope, List<PlacedLoop>> innerLoops = new HashMap<>();
  private final Map<Scope, PlannedRate> rates = new HashMap<>();

  private PlaceBuffers(Circuit circuit, UnitModel model, KnownIntervals known) {
    this.known = known;
    this.circuit = circuit;
    for (Control control : Control.values()) {
      timings.put(
          control,
          new PathTiming(control == Control.ELASTIC ? model : new BareUnits(model, control)));
    }
  }

  /** Places the buffers, and gives the interval that each loop's were sized for. */
  public static Map<Scope, PlannedRate> run(
      Circuit circuit, UnitModel model, Allocation allocation, KnownIntervals known) {
    var spare = new TreeMap<Allocation.Input, Integer>();
    allocation
        .spare()
        .forEach(
            (input, slots) ->
                circuit
                    .afterFusion(new Channel.Use(circuit.node(input.node()), input.input()))
                    .filter(
                        use -> use.node().input(use.input()).scope().control() == Control.ELASTIC)
                    .ifPresent(
                        use ->
                            spare.merge(
                                new Allocation.Input(use.node().id(), use.input()),
                                slots,
                                Math::max)));
    spare.forEach((input, slots) -> Allocation.addSpare(circuit, input, slots));
    var least = new HashMap<Scope, Long>();
    allocation
        .intervals()
        .forEach((number, interval) -> least.put(circuit.scopes().get(number), interval));
    var placer = new PlaceBuffers(circuit, model, known);
    var levels = new ArrayList<>(circuit.levels().entrySet());
    Collections.reverse(levels);
    for (Map.Entry<Scope, List<Node>> level : levels) {
      placer.place(level.getKey(), level.getValue(), least.getOrDefault(level.getKey(), 1L));
    }
    return placer.rates;
  }

  private void place(Scope scope, List<Node> nodes, long leastInterval) {
    PathTiming timing = requireNonNull(timings.get(scope.control()));
    var graph = new LevelGraph(scope, nodes, innerLoops.getOrDefault(scope, List.of()));
    var search = new IntervalSearch(graph, timing, PortContention.rivals(nodes));
    Schedule schedule = search.run(leastInterval, known);
    long interval = intervalOf(schedule);
    List<Node> contenders =
        interval > 1 && search.slowestRecurrence().isEmpty() && interval > leastInterval
            ? graph.reservations.busiest()
            : List.of();
    rates.put(
        scope, new PlannedRate(leastInterval, interval, search.slowestRecurrence(), contenders));

    var leastWaits = new HashMap<Edge, Long>();
    for (Vertex vertex : graph.vertices) {
      long[] least = schedule.leastWaits(vertex);
      for (int i = 0; i < least.length; i++) {
        Edge edge = vertex.inputs.get(i);
        boolean isKept =
            scope.control() == Control.SEQUENTIAL
                && edge.net != null
                && edge.use.crossesIteration();
        leastWaits.put(edge, isKept ? 1 : least[i]);
      }
    }
    Lifetimes.shorten(schedule, leastWaits);
    if (scope.control() == Control.STATIC) {
      add(new StaticTiming(circuit, schedule, timing).run());
    } else {
      addBuffers(schedule, leastWaits);
      graph.innerLoops.stream()
          .filter(loop -> loop.scope().control() == Control.STATIC)
          .forEach(loop -> StaticTiming.delayInlets(circuit, loop));
      if (scope.kind() == Scope.Kind.LOOP) {
        add(seenFromOutside(schedule, Math.min(interval, LONGEST_RUN)));
      }
    }
    nodes.forEach(node -> node.setUnit(schedule.plan().unit(node)));
  }

  private void add(PlacedLoop loop) {
    innerLoops.computeIfAbsent(loop.scope().parent().level(), outer -> new ArrayList<>()).add(loop);
  }

  /** A sequential loop starts an iteration in the cycle after the last one's end. */
  private static long intervalOf(Schedule schedule) {
    LevelGraph graph = schedule.plan().graph();
    return graph.vertices.stream()
        .filter(
            vertex ->
                graph.scope.control() == Control.SEQUENTIAL
                    && vertex.node != null
                    && vertex.node.unit() instanceof Unit.Prime)
        .mapToLong(prime -> schedule.cycle(requireNonNull(prime.inputs.get(0).net).producer) + 1)
        .findAny()
        .orElse(schedule.plan().interval());
  }

  private void addBuffers(Schedule schedule, Map<Edge, Long> leastWaits) {
    for (Net net : schedule.plan().graph().nets()) {
      var waits = new HashMap<Edge, Long>();
      for (Edge edge : net.edges) {
        long least = requireNonNull(leastWaits.get(edge));
        // Where runs do not overlap, nothing queues behind a token, so it can wait where it is.
        waits.put(
            edge,
            schedule.plan().interval() >= Plan.NEVER
                ? least
                : Math.max(least, schedule.waitOn(edge) - schedule.plan().absorbed(edge)));
      }
      new BufferChain(circuit, schedule, net).build(waits);
    }
  }

  private static PlacedLoop seenFromOutside(Schedule schedule, long interval) {
    LevelGraph graph = schedule.plan().graph();

    long trips = Math.min(Math.max(1, graph.scope.trips()), LONGEST_RUN / interval);
    var inlets = new ArrayList<PlacedLoop.Inlet>();
    var outlets = new ArrayList<PlacedLoop.Outlet>();
    for (Vertex vertex : graph.vertices) {
      for (Edge edge : vertex.inputs) {
        if (edge.net == null && !edge.channel().isConstant()) {
          inlets.add(new PlacedLoop.Inlet(edge.use, schedule.cycle(vertex), schedule.budget(edge)));
        }
      }
      if (vertex.node != null && vertex.node.unit() instanceof Unit.Leave) {
        Net exit = vertex.outputs.get(0);
        outlets.add(
            new PlacedLoop.Outlet(
                exit.channel,
                schedule.cycle(vertex) + (trips - 1) * interval,
                schedule.output(exit).raw()));
      }
    }
    return new PlacedLoop(graph.scope, trips * interval, inlets, outlets, Map.of());
  }
}
