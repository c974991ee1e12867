package lidc.analysis.loop;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.analysis.rate.CriticalCycle;
import lidc.analysis.rate.LoopRate;
import lidc.ir.cdfg.Memory;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.marked.MarkedGraph;
import lidc.ir.marked.MarkedGraph.Edge;
import lidc.ir.source.Location;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * Finds the single change that shortens a loop's interval most, by trying each on its marked graph.
 * A change that helps must touch every critical cycle, so one such cycle names all candidates. A
 * new build sizes its buffers anew, so a change is tried without back-pressure, and without the
 * delay of the buffers off that cycle.
 */
public final class Advice {
  /** A change in the user's terms, and an estimate of the interval after it. */
  public record Change(Location location, String text, BigFraction interval) {}

  /** The read port or the write port of a memory. */
  private record Port(Memory memory, boolean reads) {}

  private static final int MOST_BUFFERS_TRIED = 8;

  private final InnerLoop loop;
  private final MarkedGraph<Node> forward;
  private final Set<Node> critical;
  private final Map<Port, List<Node>> ports = new LinkedHashMap<>();

  private Advice(InnerLoop loop) {
    this.loop = loop;
    MarkedGraph<Node> graph = loop.events().graph();
    critical = criticalNodes(loop);
    forward =
        graph
            .keeping(edge -> !edge.backPressure())
            .changing(edge -> isPadding(edge) ? edge.with(0, 0) : edge);
    for (Node node : loop.nodes()) {
      if (node.unit() instanceof Unit.Access access) {
        var port = new Port(access.memory(), access instanceof Unit.Load);
        ports.computeIfAbsent(port, unused -> new ArrayList<>()).add(node);
      }
    }
  }

  /** The best change, if any helps. The graph knows nothing of the time of a shared call. */
  public static Optional<Change> bestFor(InnerLoop loop) {
    LoopRate rate = loop.rate();
    if (rate.limit() == LoopRate.Limit.NONE || rate.limit() == LoopRate.Limit.SHARED_CALL) {
      return Optional.empty();
    }
    return new Advice(loop)
        .candidates()
        .filter(change -> change.interval().compareTo(rate.interval()) < 0)
        .min(Comparator.comparing(Change::interval));
  }

  private static Set<Node> criticalNodes(InnerLoop loop) {
    MarkedGraph<Node> graph = loop.events().graph();
    if (loop.plan().wasImposed(loop.rate().interval())) {
      return Set.of();
    } else if (loop.plan().contenders().isEmpty()) {
      return nodesOf(loop.plan().cycleBehind(loop.rate().interval(), graph));
    }
    // The lines of a static loop stretch every cycle to the interval that the contenders need.
    MarkedGraph<Node> withoutLines =
        graph.keeping(edge -> !edge.backPressure() && !(edge.cause().unit() instanceof Unit.Line));
    return nodesOf(CriticalCycle.of(withoutLines).orElseThrow());
  }

  /** Of changes that help equally, the earlier is the easier. */
  private Stream<Change> candidates() {
    return switch (loop.rate().limit()) {
      case BACK_PRESSURE, SLOW_UNIT -> Stream.concat(oneMoreSlot(), Stream.of(enoughSlots()));
      case MEMORY_PORT -> secondPort().stream();
      case SHARED_OPERATOR -> Stream.of(ownOperators());
      case PRAGMA, NO_OVERLAP -> Stream.empty();
      default ->
          Stream.of(fasterUnits(), withoutOrder(), oneRegisterLess()).flatMap(changes -> changes);
    };
  }

  private Stream<Change> fasterUnits() {
    var kinds = new LinkedHashMap<String, Node>();
    for (Node node : loop.workers()) {
      if (critical.contains(node) && node.unit().latency(0) > leastLatency(node)) {
        kinds.putIfAbsent(kind(node), node);
      }
    }
    return kinds.values().stream().map(this::faster);
  }

  /** A latency is set for a kind of unit, so all units of that kind change together. */
  private Change faster(Node node) {
    int latency = node.unit().latency(0);
    int shorter = Math.min(latency - 1, (latency + 1) / 2);
    String text =
        "a faster "
            + node.unit().mnemonic()
            + ", of latency "
            + shorter
            + " in place of "
            + latency;
    return tried(
        node,
        text,
        forward.changing(
            edge ->
                isLatency(edge) && kind(edge.cause()).equals(kind(node))
                    ? edge.with(shorter, 0)
                    : edge));
  }

  private Stream<Change> oneRegisterLess() {
    return buffersAmong(critical)
        .filter(buffer -> buffer.unit().latency(0) > 0)
        .map(
            buffer ->
                tried(
                    buffer,
                    "a --period long enough for one register less on this path",
                    forward.changing(
                        edge ->
                            edge.cause().equals(buffer) && isLatency(edge)
                                ? edge.with(edge.delay() - 1, 0)
                                : edge)));
  }

  private Stream<Change> withoutOrder() {
    return critical.stream()
        .filter(node -> node.unit() instanceof Unit.Access)
        .limit(critical.stream().anyMatch(Advice::carriesOrder) ? 1 : 0)
        .map(
            access ->
                tried(
                    access,
                    "make the iterations' accesses to '" + access.name() + "' independent",
                    unordered()));
  }

  /** The token that gives the accesses their turns goes too, if it is on the critical cycle. */
  private Optional<Change> secondPort() {
    return ports.entrySet().stream()
        .max(Comparator.comparingInt(port -> port.getValue().size()))
        .map(
            port -> {
              List<Node> accesses = port.getValue();
              Node first = accesses.get(0);
              int others =
                  ports.values().stream()
                      .filter(other -> !other.equals(accesses))
                      .mapToInt(List::size)
                      .max()
                      .orElse(1);
              String kind = port.getKey().reads() ? "read" : "write";
              return new Change(
                  first.location(),
                  "split '" + first.name() + "' in two, for a second " + kind + " port",
                  interval(
                      Collections.disjoint(accesses, critical) ? forward : unordered(),
                      Math.max(others, (accesses.size() + 1) / 2)));
            });
  }

  private Stream<Change> oneMoreSlot() {
    MarkedGraph<Node> graph = loop.events().graph();
    return buffersAmong(nodesOf(CriticalCycle.of(graph).orElseThrow()))
        .map(
            buffer ->
                tried(
                    buffer,
                    "allow one more slot, for the buffer of this value",
                    graph.changing(
                        edge ->
                            edge.cause().equals(buffer) && edge.backPressure() && edge.tokens() > 0
                                ? edge.with(edge.delay(), edge.tokens() + 1)
                                : edge)));
  }

  private Change ownOperators() {
    return new Change(
        loop.rate().loop().location(),
        "give each operation its own operator, by '#pragma lidc share off'",
        interval(forward, busiestPort()));
  }

  private Change enoughSlots() {
    return new Change(
        loop.rate().loop().location(),
        "allow this loop the slots for its best rate",
        interval(forward, busiestPort()));
  }

  /**
   * The forward graph, in which no order token of the critical cycle reaches the next iteration.
   */
  private MarkedGraph<Node> unordered() {
    Set<Node> heads = critical.stream().filter(Advice::carriesOrder).collect(Collectors.toSet());
    return forward.keeping(edge -> !heads.contains(edge.cause()) || edge.tokens() == 0);
  }

  private Change tried(Node at, String text, MarkedGraph<Node> changed) {
    return new Change(at.location(), text, interval(changed, busiestPort()));
  }

  private int busiestPort() {
    return ports.values().stream().mapToInt(List::size).max().orElse(1);
  }

  private boolean isPadding(Edge<Node> edge) {
    return onlyStores(edge.cause()) && isLatency(edge) && !critical.contains(edge.cause());
  }

  /** Whether an edge is the way through a unit to its first output. */
  private boolean isLatency(Edge<Node> edge) {
    return edge.delay() > 0
        && edge.tokens() == 0
        && edge.to() == loop.events().offer(edge.cause().output(0));
  }

  private static BigFraction interval(MarkedGraph<Node> graph, int atLeast) {
    BigFraction period = CriticalCycle.of(graph).orElseThrow().period();
    return Collections.max(List.of(period, new BigFraction(atLeast)));
  }

  private static Set<Node> nodesOf(CriticalCycle<Node> cycle) {
    return cycle.edges().stream()
        .map(Edge::cause)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static Stream<Node> buffersAmong(Set<Node> nodes) {
    return nodes.stream().filter(Advice::onlyStores).limit(MOST_BUFFERS_TRIED);
  }

  private static boolean onlyStores(Node node) {
    return node.unit() instanceof Unit.Buffer || node.unit() instanceof Unit.Line;
  }

  private static boolean carriesOrder(Node node) {
    return (node.unit() instanceof Unit.Carry || node.unit() instanceof Unit.Delay)
        && node.output(0).width() == 0;
  }

  /** No option sets the latency of an island. */
  private static int leastLatency(Node node) {
    if (node.unit() instanceof Unit.Island) {
      return node.unit().latency(0);
    }
    return node.unit() instanceof Unit.Operator ? 0 : 1;
  }

  private static String kind(Node node) {
    return node.unit().mnemonic() + " " + node.unit().latency(0);
  }
}
