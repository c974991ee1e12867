package lidc.analysis.place;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.analysis.place.LevelGraph.Edge;
import lidc.analysis.place.LevelGraph.Net;
import lidc.analysis.place.LevelGraph.Vertex;
import lidc.analysis.rate.PlannedRate;
import lidc.analysis.rate.PortContention;
import lidc.ir.handshake.Circuit;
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
  private final PathTiming timing;
  private final Map<Scope, PlannedRate> rates = new HashMap<>();

  private PlaceBuffers(Circuit circuit, UnitModel model) {
    this.circuit = circuit;
    this.timing = new PathTiming(model);
  }

  /** Places the buffers, and gives the interval that each loop's were sized for. */
  public static Map<Scope, PlannedRate> run(
      Circuit circuit, UnitModel model, Allocation allocation) {
    allocation.spare().forEach((input, slots) -> Allocation.addSpare(circuit, input, slots));
    var least = new HashMap<Scope, Long>();
    allocation
        .intervals()
        .forEach((number, interval) -> least.put(circuit.scopes().get(number), interval));
    var placer = new PlaceBuffers(circuit, model);
    var levels = new ArrayList<>(circuit.levels().entrySet());
    Collections.reverse(levels);
    var innerLoops = new HashMap<Scope, List<PlacedLoop>>();
    for (Map.Entry<Scope, List<Node>> level : levels) {
      Scope scope = level.getKey();
      Schedule schedule =
          placer.place(
              scope,
              level.getValue(),
              innerLoops.getOrDefault(scope, List.of()),
              least.getOrDefault(scope, 1L));
      if (scope.kind() == Scope.Kind.LOOP) {
        innerLoops
            .computeIfAbsent(scope.parent().level(), outer -> new ArrayList<>())
            .add(seenFromOutside(schedule));
      }
    }
    return placer.rates;
  }

  private Schedule place(
      Scope scope, List<Node> nodes, List<PlacedLoop> innerLoops, long leastInterval) {
    var graph = new LevelGraph(scope, nodes, innerLoops);
    var search = new IntervalSearch(graph, timing, PortContention.rivals(nodes));
    Schedule schedule = search.run(leastInterval);
    rates.put(
        scope,
        new PlannedRate(leastInterval, schedule.plan().interval(), search.slowestRecurrence()));
    var leastWaits = new HashMap<Edge, Long>();
    for (Vertex vertex : graph.vertices) {
      long[] least = schedule.leastWaits(vertex);
      for (int i = 0; i < least.length; i++) {
        leastWaits.put(vertex.inputs.get(i), least[i]);
      }
    }
    Lifetimes.shorten(schedule, leastWaits);
    for (Net net : graph.nets()) {
      var waits = new HashMap<Edge, Long>();
      for (Edge edge : net.edges) {
        long least = requireNonNull(leastWaits.get(edge));
        // Nothing queues behind a token of the function's own, so it can wait where it is.
        waits.put(
            edge,
            scope.kind() == Scope.Kind.FUNCTION
                ? least
                : Math.max(least, schedule.waitOn(edge) - schedule.plan().absorbed(edge)));
      }
      new BufferChain(circuit, schedule, net).build(waits);
    }
    nodes.forEach(node -> node.setUnit(schedule.plan().unit(node)));
    return schedule;
  }

  private static PlacedLoop seenFromOutside(Schedule schedule) {
    LevelGraph graph = schedule.plan().graph();
    long interval = Math.min(schedule.plan().interval(), LONGEST_RUN);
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
    return new PlacedLoop(graph.scope, trips * interval, inlets, outlets);
  }
}
