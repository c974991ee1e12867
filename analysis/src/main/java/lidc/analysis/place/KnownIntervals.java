package lidc.analysis.place;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import lidc.analysis.place.LevelGraph.Edge;
import lidc.analysis.place.LevelGraph.Net;
import lidc.analysis.place.LevelGraph.Vertex;

/**
 * What {@link IntervalSearch} has found for the levels of one kernel, under one model of its units.
 * A trial changes few levels, and the others need no second search.
 */
public final class KnownIntervals {
  /** An edge, by the numbers that it has in every copy of its level. */
  record Input(int vertex, int input) {
    static Input of(Edge edge) {
      return new Input(edge.consumer.id, edge.consumer.inputs.indexOf(edge));
    }

    Edge in(LevelGraph graph) {
      return graph.vertices.get(vertex).inputs.get(input);
    }
  }

  /**
   * The choices with which a level fits.
   *
   * @param slowest the vertices of the recurrence that sets the interval
   */
  record Found(
      long interval, Map<Input, Long> lateness, boolean roomyEntry, List<Integer> slowest) {}

  private final Map<List<Object>, Found> known = new HashMap<>();

  Found get(LevelGraph graph, long leastInterval, Supplier<Found> search) {
    return known.computeIfAbsent(shapeOf(graph, leastInterval), shape -> search.get());
  }

  /** All that a schedule depends on. */
  private static List<Object> shapeOf(LevelGraph graph, long leastInterval) {
    var shape = new ArrayList<Object>();
    Collections.addAll(
        shape, graph.scope.id(), graph.scope.control(), graph.scope.isUnhurried(), leastInterval);
    for (Vertex vertex : graph.vertices) {
      shape.add(vertex.scope().id());
      if (vertex.node != null) {
        shape.add(vertex.node.unit());
      } else if (vertex.loop != null) {
        PlacedLoop loop = vertex.loop;
        Collections.addAll(
            shape, loop.scope().control(), loop.scope().interval(), loop.busy(), loop.uses());
        loop.inlets().forEach(inlet -> shape.add(inlet.budget()));
        loop.outlets().forEach(outlet -> shape.add(outlet.arrival()));
      }
      for (Net net : vertex.outputs) {
        Collections.addAll(shape, net.latency, net.channel.uses().isEmpty());
      }
      for (Edge edge : vertex.inputs) {
        Collections.addAll(
            shape,
            edge.net == null ? -1 : edge.net.producer.id,
            edge.net == null ? -1 : edge.net.producer.outputs.indexOf(edge.net),
            edge.offset,
            edge.channel().isConstant(),
            edge.channel().scope().id());
      }
    }
    return shape;
  }
}
