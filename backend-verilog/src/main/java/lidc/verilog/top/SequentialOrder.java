package lidc.verilog.top;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import lidc.ir.handshake.Borders;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import org.jgrapht.Graphs;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.traverse.TopologicalOrderIterator;

/**
 * The nodes of sequential levels that become hardware, each after those that it needs. The prime of
 * a loop in such a level stands for the loop's start, and for all of a loop of another kind.
 */
final class SequentialOrder {
  private SequentialOrder() {}

  static List<Node> of(Circuit circuit, Borders borders) {
    var graph = new DefaultDirectedGraph<Node, DefaultEdge>(null, DefaultEdge::new, false);
    for (Node node : circuit.nodes()) {
      Scope scope = node.scope();
      Unit unit = node.unit();
      List<Channel> needed;
      if (unit instanceof Unit.Prime && scope.parent().control() == Control.SEQUENTIAL) {
        needed = borders.inlets(scope).stream().map(use -> use.node().input(use.input())).toList();
      } else if (scope.control() != Control.SEQUENTIAL
          || unit instanceof Unit.Source
          || unit instanceof Unit.Exit
          || onlyGoesRound(node)) {
        continue;
      } else if (unit instanceof Unit.Carry
          || unit instanceof Unit.Hold
          || unit instanceof Unit.Delay) {
        needed = borders.prime(scope).outputs();
      } else {
        needed = unit instanceof Unit.Window ? List.of(node.input(1)) : node.inputs();
      }
      graph.addVertex(node);
      for (Channel input : needed) {
        Node producer = input.producer();
        if (!input.isConstant()) {
          Graphs.addEdgeWithVertices(
              graph,
              producer.scope().control() == Control.SEQUENTIAL
                  ? producer
                  : borders.prime(producer.scope()),
              node);
        }
      }
    }
    var order = new ArrayList<Node>();
    new TopologicalOrderIterator<>(graph, Comparator.comparingInt(Node::id))
        .forEachRemaining(order::add);
    return order;
  }

  /**
   * Whether a node only brings tokens to the next iteration, for which the loop's head has
   * registers.
   */
  private static boolean onlyGoesRound(Node node) {
    boolean isBackGate = node.unit() instanceof Unit.Gate && node.scope().kind() == Scope.Kind.LOOP;
    if (isBackGate || node.inputCount() != 1 || node.unit() instanceof Unit.Delay) {
      return isBackGate;
    }
    Node source = source(node.input(0)).producer();
    return source.unit() instanceof Unit.Prime
        || (source.unit() instanceof Unit.Gate && source.scope().kind() == Scope.Kind.LOOP)
        || endsAtHead(node);
  }

  private static boolean endsAtHead(Node node) {
    return node.unit() instanceof Unit.Buffer && node.output(0).use().crossesIteration();
  }

  /** What a carry or a delay keeps for a later iteration. */
  static Channel nextValue(Node head) {
    Channel next = source(head.input(head.unit() instanceof Unit.Carry ? Unit.Carry.NEXT : 0));
    boolean isGated =
        next.producer().unit() instanceof Unit.Gate && head.unit() instanceof Unit.Carry;
    return isGated ? source(next.producer().input(1)) : next;
  }

  /** Looks through forks and buffers. */
  static Channel source(Channel channel) {
    Channel at = channel;
    while (at.producer().unit() instanceof Unit.Buffer
        || at.producer().unit() instanceof Unit.Fork) {
      at = at.producer().input(0);
    }
    return at;
  }
}
