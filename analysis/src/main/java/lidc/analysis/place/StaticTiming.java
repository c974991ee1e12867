package lidc.analysis.place;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lidc.analysis.place.LevelGraph.Edge;
import lidc.analysis.place.LevelGraph.Net;
import lidc.analysis.place.LevelGraph.Vertex;
import lidc.analysis.place.Reservations.Span;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Resource;
import lidc.ir.handshake.Unit;

/**
 * Writes the schedule of a static loop into the circuit: each unit's cycle, counted from the start
 * of its iteration, and a {@link Unit.Line} for each wait. The lines make the circuit's own timing
 * that of the schedule, so that it is analysed like any other.
 */
final class StaticTiming {
  private final Circuit circuit;
  private final Schedule schedule;
  private final PathTiming timing;
  private final LevelGraph graph;
  private final long interval;
  private final long origin;
  private final boolean isOutermost;

  StaticTiming(Circuit circuit, Schedule schedule, PathTiming timing) {
    this.circuit = circuit;
    this.schedule = schedule;
    this.timing = timing;
    graph = schedule.plan().graph();
    interval = schedule.plan().interval();
    origin = schedule.cycle(verticesOf(Unit.Prime.class).get(0));
    isOutermost = graph.scope.parent().control() != Control.STATIC;
  }

  /** Fixes the schedule, and gives the loop as the level around it sees it. */
  PlacedLoop run() {
    Map<Resource, Span> uses = new LinkedHashMap<>();
    for (Vertex vertex : graph.vertices) {
      Reservations.spansOf(vertex)
          .forEach((resource, span) -> uses.merge(resource, span.later(stage(vertex)), Span::with));
    }
    if (isOutermost) {
      long end = end(uses.values());
      verticesOf(Unit.Leave.class).forEach(leave -> schedule.move(leave, end - stage(leave)));
    }
    graph.scope.setInterval(Math.toIntExact(interval));
    for (Vertex vertex : graph.vertices) {
      if (vertex.node != null) {
        vertex.node.setCycle(Math.toIntExact(stage(vertex)));
      } else {
        requireNonNull(vertex.loop).scope().setStart(Math.toIntExact(stage(vertex) + 1));
      }
    }
    PlacedLoop loop = seenFromOutside(uses);
    graph.nets().forEach(this::addLines);
    return loop;
  }

  /**
   * All results of the outermost loop leave in one cycle, from registers. By then it has left its
   * ports and operators, so that the next loop may have them.
   */
  private long end(Collection<Span> uses) {
    long end = Math.max(1, interval - 1);
    for (Span span : uses) {
      end = Math.max(end, span.last() + 1);
    }
    for (Vertex leave : verticesOf(Unit.Leave.class)) {
      for (Edge edge : leave.inputs) {
        boolean needsRegister =
            edge.net != null && edge.net.width() > 0 && schedule.waitOn(edge) == 0;
        end = Math.max(end, stage(leave) + (needsRegister ? 1 : 0));
      }
    }
    return end;
  }

  /** A loop inside another starts in the cycle before its first iteration. */
  private PlacedLoop seenFromOutside(Map<Resource, Span> uses) {
    long lead = isOutermost ? 0 : 1;
    long trips = Math.max(1, graph.scope.trips());
    long lastStart = lead + (trips - 1) * interval;
    List<Vertex> heads =
        Stream.concat(verticesOf(Unit.Carry.class).stream(), verticesOf(Unit.Hold.class).stream())
            .toList();
    Vertex starter = Collections.min(heads, Comparator.comparingLong(this::stage));
    var inlets = new ArrayList<PlacedLoop.Inlet>();
    for (Vertex head : heads) {
      Edge edge = head.inputs.get(1);
      boolean isCarried = edge.use.node().unit() instanceof Unit.Carry;
      if (isOutermost) {
        inlets.add(new PlacedLoop.Inlet(edge.use, 0, schedule.budget(edge)));
      } else {
        // An invariant goes into a register; nothing but the start looks at valid.
        int period = timing.period();
        int data = isCarried ? schedule.budget(edge).data() : period;
        long cycle = head.equals(starter) ? 0 : stage(head) + (isCarried ? 1 : 0);
        inlets.add(new PlacedLoop.Inlet(edge.use, cycle, new Arrival(data, period, period)));
      }
    }
    var outlets = new ArrayList<PlacedLoop.Outlet>();
    for (Vertex leave : verticesOf(Unit.Leave.class)) {
      Net exit = leave.outputs.get(0);
      Arrival arrival = isOutermost ? timing.registered(exit.width()) : schedule.output(exit).raw();
      outlets.add(new PlacedLoop.Outlet(exit.channel, lastStart + stage(leave), arrival));
    }
    var whole = new LinkedHashMap<Resource, Span>();
    uses.forEach(
        (resource, span) ->
            whole.put(resource, new Span(lead + span.first(), lastStart + span.last())));
    return new PlacedLoop(graph.scope, trips * interval, inlets, outlets, whole);
  }

  private void addLines(Net net) {
    var lines = new HashMap<Long, Channel>();
    for (Edge edge : net.edges) {
      long wait = schedule.waitOn(edge) - schedule.plan().absorbed(edge);
      if (wait > 0) {
        edge.use
            .node()
            .connect(
                edge.use.input(),
                lines.computeIfAbsent(
                    wait, cycles -> line(circuit, net.channel, cycles, interval)));
      }
    }
  }

  /** Once the level around an outermost loop is placed, lets each inlet wait for its cycle. */
  static void delayInlets(Circuit circuit, PlacedLoop loop) {
    for (PlacedLoop.Inlet inlet : loop.inlets()) {
      Node head = inlet.use().node();
      if (head.cycle() > 0) {
        head.connect(1, line(circuit, head.input(1), head.cycle(), head.cycle()));
      }
    }
  }

  private static Channel line(Circuit circuit, Channel channel, long cycles, long interval) {
    var line =
        new Unit.Line(
            channel.width(), Math.toIntExact(cycles), Math.toIntExact(cycles / interval + 2));
    return circuit.append(channel, line).output(0);
  }

  private long stage(Vertex vertex) {
    return schedule.cycle(vertex) - origin;
  }

  private List<Vertex> verticesOf(Class<? extends Unit> kind) {
    return graph.vertices.stream()
        .filter(vertex -> vertex.node != null && kind.isInstance(vertex.node.unit()))
        .toList();
  }
}
