package lidc.cli.page;

import java.util.*;
import lidc.analysis.loop.InnerLoop;
import lidc.analysis.rate.CriticalCycle;
import lidc.analysis.rate.LoopRate;
import lidc.analysis.rate.PortContention;
import lidc.ir.handshake.*;
import lidc.ir.marked.LoopGraph;
import lidc.ir.marked.MarkedGraph;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * What sets an innermost loop's interval: the units and channels of a cycle, or the units that
 * compete for a port or an operator.
 */
record CriticalUnits(List<Node> units, List<Channel> channels) {
  static CriticalUnits of(InnerLoop loop) {
    LoopRate rate = loop.rate();
    MarkedGraph<Node> graph = loop.events().graph();
    return switch (rate.limit()) {
      case NONE, PRAGMA, INNER_LOOP -> apart(List.of());
      case SHARED_CALL ->
          apart(loop.nodes().stream().filter(node -> node.unit() instanceof Unit.Call).toList());
      case SHARED_OPERATOR -> apart(rivals(loop));
      case MEMORY_PORT -> {
        List<Node> rivals = rivals(loop);
        yield rivals.isEmpty()
            ? along(loop.plan().cycleBehind(rate.interval(), graph), loop)
            : apart(rivals);
      }
      case RECURRENCE, EXIT_TEST, MEMORY_ORDER ->
          along(loop.plan().cycleBehind(rate.interval(), graph), loop);
      case SLOW_UNIT, BACK_PRESSURE, NO_OVERLAP ->
          along(CriticalCycle.of(graph).orElseThrow(), loop);
    };
  }

  private static CriticalUnits apart(List<Node> units) {
    return new CriticalUnits(units, List.of());
  }

  private static List<Node> rivals(InnerLoop loop) {
    if (loop.rate().loop().control() == Control.STATIC) {
      return loop.plan().contenders();
    }
    var pools = new TreeMap<Integer, List<Node>>();
    for (Node node : loop.nodes()) {
      if (node.unit() instanceof Unit.Shared shared && node.scope().kind() != Scope.Kind.ARM) {
        pools.computeIfAbsent(shared.pool(), pool -> new ArrayList<>()).add(node);
      }
    }
    Collection<List<Node>> groups =
        loop.rate().limit() == LoopRate.Limit.SHARED_OPERATOR
            ? pools.values()
            : PortContention.rivals(loop.nodes()).values();
    return groups.stream()
        .filter(group -> loop.rate().interval().equals(new BigFraction(group.size())))
        .findFirst()
        .orElse(List.of());
  }

  private static CriticalUnits along(CriticalCycle<Node> cycle, InnerLoop loop) {
    var events = new BitSet();
    cycle.edges().forEach(edge -> events.set(edge.from()));
    LoopGraph graph = loop.events();
    return new CriticalUnits(
        cycle.edges().stream().map(MarkedGraph.Edge::cause).distinct().toList(),
        loop.nodes().stream()
            .flatMap(node -> node.outputs().stream())
            .filter(graph::has)
            .filter(channel -> events.get(graph.offer(channel)) || events.get(graph.take(channel)))
            .toList());
  }
}
