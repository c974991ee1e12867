package lidc.analysis.place;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import lidc.analysis.place.LevelGraph.Edge;
import lidc.analysis.place.LevelGraph.Net;
import lidc.analysis.place.LevelGraph.Vertex;
import lidc.ir.handshake.Unit;
import org.jgrapht.Graph;
import org.jgrapht.alg.flow.mincost.CapacityScalingMinimumCostFlow;
import org.jgrapht.alg.flow.mincost.MinimumCostFlowProblem.MinimumCostFlowProblemImpl;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.DirectedWeightedMultigraph;

/**
 * Moves vertices later so that the fewest bits wait, with the interval, the period and the loop's
 * latency unchanged. The consumers of a net share its buffers, so a net costs its width times its
 * longest wait. This linear program is the dual of a minimum-cost flow, as in Leiserson and Saxe,
 * "Retiming Synchronous Circuitry".
 */
final class Lifetimes {
  /** A larger level keeps its earliest schedule, which is as fast, and only takes more area. */
  private static final int MOST_VERTICES = 3000;

  private static final long LONGEST_MOVE = 10_000;
  private static final int CONTROL_BITS = 2;

  private final Schedule schedule;
  private final Graph<Integer, DefaultWeightedEdge> limits =
      new DirectedWeightedMultigraph<>(null, DefaultWeightedEdge::new);
  private final Map<Integer, Integer> supplies = new HashMap<>();

  private Lifetimes(Schedule schedule) {
    this.schedule = schedule;
  }

  static void shorten(Schedule schedule, Map<Edge, Long> leastWaits) {
    LevelGraph graph = schedule.plan().graph();
    if (graph.scope.overlapsRuns() && graph.vertices.size() <= MOST_VERTICES) {
      new Lifetimes(schedule).solve(graph, leastWaits);
    }
  }

  private void solve(LevelGraph graph, Map<Edge, Long> leastWaits) {
    graph.vertices.forEach(vertex -> addVariable());
    int start = addVariable();
    for (Vertex vertex : graph.vertices) {
      boolean isExit =
          vertex.node != null
              && (vertex.node.unit() instanceof Unit.Leave
                  || vertex.node.unit() instanceof Unit.Exit);
      limit(start, vertex.id, 0);
      limit(vertex.id, start, isExit || graph.reservations.binds(vertex) ? 0 : LONGEST_MOVE);
    }
    graph.nets().stream()
        .filter(net -> !net.edges.isEmpty())
        .forEach(net -> addNet(net, leastWaits));

    var solver = new CapacityScalingMinimumCostFlow<Integer, DefaultWeightedEdge>(1);
    solver.getMinimumCostFlow(
        new MinimumCostFlowProblemImpl<>(
            limits,
            variable -> supplies.getOrDefault(variable, 0),
            arc -> CapacityScalingMinimumCostFlow.CAP_INF));
    Map<Integer, Double> potentials = solver.getDualSolution();
    double origin = requireNonNull(potentials.get(start));
    graph.vertices.forEach(
        vertex ->
            schedule.move(vertex, Math.round(requireNonNull(potentials.get(vertex.id)) - origin)));
  }

  private void addNet(Net net, Map<Edge, Long> leastWaits) {
    int lastUse = addVariable();
    long longest = Math.max(0, net.edges.stream().mapToLong(schedule::waitOn).max().orElseThrow());
    limit(net.producer.id, lastUse, longest);
    for (Edge edge : net.edges) {
      long wait = schedule.waitOn(edge);
      limit(
          net.producer.id,
          edge.consumer.id,
          Math.max(0, wait - requireNonNull(leastWaits.get(edge))));
      limit(edge.consumer.id, lastUse, longest - wait);
    }
    supplies.merge(net.producer.id, net.width() + CONTROL_BITS, Integer::sum);
    supplies.put(lastUse, -net.width() - CONTROL_BITS);
  }

  private int addVariable() {
    int variable = limits.vertexSet().size();
    limits.addVertex(variable);
    return variable;
  }

  /** {@code earlier} may move at most {@code slack} cycles further than {@code later} does. */
  private void limit(int earlier, int later, long slack) {
    if (earlier != later) {
      limits.setEdgeWeight(limits.addEdge(earlier, later), (double) Math.min(slack, LONGEST_MOVE));
    }
  }
}
