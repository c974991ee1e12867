package lidc.analysis.place;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import lidc.analysis.place.LevelGraph.Edge;
import lidc.analysis.place.LevelGraph.Net;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Unit;

/**
 * Builds the buffers of one net. Its consumers hang off one chain, in the order of their waits, so
 * that a value is stored once. A token that stays in a buffer for w cycles blocks a slot for w + 1,
 * because ready is registered.
 */
final class BufferChain {
  /** Consumers that take a token from one buffer, from {@code first} to {@code last}. */
  private record Tap(long first, long last, List<Edge> edges) {}

  private final Circuit circuit;
  private final Plan plan;
  private final Net net;
  private final Schedule.Output output;
  private Channel end;

  BufferChain(Circuit circuit, Schedule schedule, Net net) {
    this.circuit = circuit;
    this.plan = schedule.plan();
    this.net = net;
    this.output = schedule.output(net);
    this.end = net.channel;
  }

  /** Builds the chain, given each consumer's wait. */
  void build(Map<Edge, Long> waits) {
    var byWait = new TreeMap<Long, List<Edge>>();
    net.edges.forEach(
        edge ->
            byWait
                .computeIfAbsent(requireNonNull(waits.get(edge)), wait -> new ArrayList<>())
                .add(edge));
    List<Edge> wired = byWait.remove(0L);
    if (wired != null) {
      if (plan.needsSlot(net)) {
        append(Unit.Cut.READY, 1);
      }
      attach(wired);
    }
    long entered = 0;
    while (!byWait.isEmpty()) {
      Tap tap = nextTap(byWait, entered);
      store(tap.last() - entered, entered == 0 && output.late());
      attach(tap.edges());
      entered = tap.first();
    }
  }

  /** Takes the earliest consumers, and the later ones that their buffer can serve at no cost. */
  private Tap nextTap(NavigableMap<Long, List<Edge>> byWait, long entered) {
    long first = byWait.firstKey();
    long last = first;
    int slots = plan.slots(first - entered + 1);
    var edges = new ArrayList<Edge>();
    while (!byWait.isEmpty()
        && byWait.firstKey() - first < plan.interval()
        && plan.slots(byWait.firstKey() - entered + 1) == slots) {
      last = byWait.firstKey();
      edges.addAll(requireNonNull(byWait.remove(last)));
    }
    return new Tap(first, last, edges);
  }

  private void store(long stay, boolean late) {
    int slots = plan.slots(stay + 1);
    if (plan.graph().scope.control() == Control.SEQUENTIAL) {
      // In hardware this is one register. The second slot stands for its being loaded as it is
      // read.
      append(Unit.Cut.BOTH, 2);
    } else if (late && slots > 1) {
      append(Unit.Cut.FORWARD, 1);
      append(stay == 1 ? Unit.Cut.READY : Unit.Cut.BOTH, plan.slots(stay));
    } else {
      append(Unit.Cut.BOTH, slots);
    }
  }

  private void append(Unit.Cut cut, int slots) {
    end = circuit.append(end, new Unit.Buffer(net.width(), cut, slots)).output(0);
  }

  private void attach(List<Edge> edges) {
    edges.forEach(edge -> edge.use.node().connect(edge.use.input(), end));
  }
}
