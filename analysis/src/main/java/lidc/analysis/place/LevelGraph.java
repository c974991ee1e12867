package lidc.analysis.place;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.traverse.TopologicalOrderIterator;
import org.jspecify.annotations.Nullable;

/** What is scheduled together: the nodes of one loop or of the function, and its inner loops. */
final class LevelGraph {
  /** A node, or a whole inner loop. */
  static final class Vertex {
    final int id;
    final @Nullable Node node;
    final @Nullable PlacedLoop loop;
    final List<Edge> inputs = new ArrayList<>();
    final List<Net> outputs = new ArrayList<>();

    private Vertex(int id, @Nullable Node node, @Nullable PlacedLoop loop) {
      this.id = id;
      this.node = node;
      this.loop = loop;
    }

    Scope scope() {
      return node != null ? node.scope() : requireNonNull(loop).scope().parent();
    }
  }

  /** A channel, which is offered {@code latency} cycles after its vertex starts. */
  static final class Net {
    final Channel channel;
    final Vertex producer;
    final long latency;
    final List<Edge> edges = new ArrayList<>();

    /** Whether a carry takes it into the next iteration. */
    boolean isCarried;

    private Net(Channel channel, Vertex producer, long latency) {
      this.channel = channel;
      this.producer = producer;
      this.latency = latency;
    }

    int width() {
      return channel.width();
    }
  }

  /**
   * A use, {@code offset} cycles after its vertex starts. Without a net, it is fed from outside.
   */
  static final class Edge {
    final Channel.Use use;
    final @Nullable Net net;
    final Vertex consumer;
    final long offset;
    final long distance;

    private Edge(Channel.Use use, @Nullable Net net, Vertex consumer, long offset) {
      this.use = use;
      this.net = net;
      this.consumer = consumer;
      this.offset = offset;
      distance = use.distance();
    }

    Channel channel() {
      return use.node().input(use.input());
    }
  }

  final Scope scope;

  /**
   * Whether it has an island, a stream, or an operator in an arm, that may fall behind its
   * interval.
   */
  final boolean mayFallBehind;

  final List<Vertex> vertices = new ArrayList<>();
  final List<PlacedLoop> innerLoops;
  final Reservations reservations;

  /** The strongly connected parts, producers first; each is in the order of one iteration. */
  final List<List<Vertex>> components;

  private final Map<Channel, Net> nets = new LinkedHashMap<>();

  LevelGraph(Scope scope, List<Node> nodes, List<PlacedLoop> innerLoops) {
    this.scope = scope;
    mayFallBehind =
        nodes.stream()
            .anyMatch(
                node ->
                    node.unit() instanceof Unit.Island
                        || (node.unit() instanceof Unit.Access access && access.memory().isStream())
                        || (node.unit() instanceof Unit.Folded && !node.scope().equals(scope)));
    this.innerLoops = innerLoops;
    nodes.stream().filter(node -> !(node.unit() instanceof Unit.Source)).forEach(this::addNode);
    innerLoops.forEach(this::addLoop);
    for (Vertex vertex : vertices) {
      if (vertex.node != null) {
        for (int i = 0; i < vertex.node.inputCount(); i++) {
          addEdge(new Channel.Use(vertex.node, i), vertex, vertex.node.unit().offset(i));
        }
      } else {
        requireNonNull(vertex.loop)
            .inlets()
            .forEach(inlet -> addEdge(inlet.use(), vertex, inlet.cycle()));
      }
    }
    components = findComponents();
    reservations = new Reservations(this);
  }

  Collection<Net> nets() {
    return nets.values();
  }

  private void addNode(Node node) {
    var vertex = new Vertex(vertices.size(), node, null);
    vertices.add(vertex);
    node.outputs().forEach(output -> addNet(output, vertex, node.unit().latency(output.index())));
  }

  private void addLoop(PlacedLoop loop) {
    var vertex = new Vertex(vertices.size(), null, loop);
    vertices.add(vertex);
    loop.outlets().forEach(outlet -> addNet(outlet.channel(), vertex, outlet.cycle()));
  }

  private void addNet(Channel channel, Vertex producer, long latency) {
    var net = new Net(channel, producer, latency);
    producer.outputs.add(net);
    nets.put(channel, net);
  }

  private void addEdge(Channel.Use use, Vertex consumer, long offset) {
    Net net = nets.get(use.node().input(use.input()));
    var edge = new Edge(use, net, consumer, offset);
    consumer.inputs.add(edge);
    if (net != null) {
      net.edges.add(edge);
      net.isCarried |= use.crossesIteration() && use.node().unit() instanceof Unit.Carry;
    }
  }

  private List<List<Vertex>> findComponents() {
    int[] rank = new int[vertices.size()];
    var order = new TopologicalOrderIterator<>(dependences(false));
    for (int position = 0; order.hasNext(); position++) {
      rank[order.next()] = position;
    }
    // Kosaraju's algorithm finds the components in topological order.
    return new KosarajuStrongConnectivityInspector<>(dependences(true))
        .stronglyConnectedSets().stream()
            .map(
                ids ->
                    ids.stream()
                        .sorted(Comparator.comparingInt(id -> rank[id]))
                        .map(vertices::get)
                        .toList())
            .toList();
  }

  private Graph<Integer, DefaultEdge> dependences(boolean acrossIterations) {
    var graph = new DefaultDirectedGraph<Integer, DefaultEdge>(null, DefaultEdge::new, false);
    vertices.forEach(vertex -> graph.addVertex(vertex.id));
    for (Net net : nets.values()) {
      for (Edge edge : net.edges) {
        if (acrossIterations || !edge.use.crossesIteration()) {
          graph.addEdge(net.producer.id, edge.consumer.id);
        }
      }
    }
    return graph;
  }
}
