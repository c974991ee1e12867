package lidc.analysis.island;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import org.jgrapht.alg.util.UnionFind;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.traverse.TopologicalOrderIterator;

/**
 * Finds the clusters of an innermost loop. Every edge into or out of another unit leads to a deeper
 * layer, and a cluster lies in one layer. So no path leaves a cluster and comes back in the same
 * iteration, on which its shell would deadlock.
 */
public final class Clusters {
  private final List<Node> order = new ArrayList<>();
  private final Set<Node> fusible;
  private final Map<Node, Integer> layers = new HashMap<>();

  private Clusters(List<Node> nodes) {
    var graph = new DefaultDirectedGraph<Node, DefaultEdge>(null, DefaultEdge::new, false);
    nodes.forEach(graph::addVertex);
    for (Node node : nodes) {
      users(node).filter(graph::containsVertex).forEach(user -> graph.addEdge(node, user));
    }
    new TopologicalOrderIterator<>(graph, Comparator.comparingInt(Node::id))
        .forEachRemaining(order::add);
    // Logic before the first pipeline or after the last, such as a counter, gains nothing inside.
    fusible = behindPipelines(order, node -> node.inputs().stream().map(Channel::producer));
    fusible.retainAll(behindPipelines(backwards(), Clusters::users));
  }

  /** Those with two pipelined operators or more. */
  public static List<Cluster> of(List<Node> nodes) {
    var clusters = new Clusters(nodes);
    clusters.assignLayers();
    return clusters.connected().stream()
        .filter(members -> members.stream().filter(Clusters::isPipelined).count() > 1)
        .map(Cluster::of)
        .filter(cluster -> !cluster.results().isEmpty())
        .toList();
  }

  private static Set<Node> behindPipelines(List<Node> nodes, Function<Node, Stream<Node>> before) {
    var found = new HashSet<Node>();
    for (Node node : nodes) {
      if (node.unit() instanceof Unit.Operator
          && node.inputs().stream().noneMatch(Channel::isConstant)
          && (isPipelined(node) || before.apply(node).anyMatch(found::contains))) {
        found.add(node);
      }
    }
    return found;
  }

  private void assignLayers() {
    order.forEach(node -> layers.put(node, 0));
    for (Node node : order) {
      users(node)
          .filter(layers::containsKey)
          .forEach(user -> layers.merge(user, layerOf(node) + step(node, user), Math::max));
    }
    // An operator whose operands come early joins those that take its result.
    for (Node node : backwards()) {
      if (fusible.contains(node) && users(node).allMatch(fusible::contains)) {
        users(node).mapToInt(this::layerOf).min().ifPresent(layer -> layers.put(node, layer));
      }
    }
  }

  private int step(Node from, Node to) {
    return fusible.contains(from) && fusible.contains(to) ? 0 : 1;
  }

  private Collection<List<Node>> connected() {
    var sets = new UnionFind<>(fusible);
    for (Node node : fusible) {
      users(node)
          .filter(user -> fusible.contains(user) && layerOf(user) == layerOf(node))
          .forEach(user -> sets.union(node, user));
    }
    return order.stream()
        .filter(fusible::contains)
        .collect(Collectors.groupingBy(sets::find, LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  private int layerOf(Node node) {
    return requireNonNull(layers.get(node));
  }

  private List<Node> backwards() {
    var reversed = new ArrayList<>(order);
    Collections.reverse(reversed);
    return reversed;
  }

  private static boolean isPipelined(Node node) {
    return node.unit().latency(0) > 0;
  }

  private static Stream<Node> users(Node node) {
    return node.outputs().stream()
        .flatMap(output -> output.uses().stream())
        .filter(use -> !use.crossesIteration())
        .map(Channel.Use::node);
  }
}
