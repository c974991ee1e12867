package lidc.analysis.rate;

import java.util.List;
import java.util.Optional;
import lidc.ir.marked.MarkedGraph;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * A cycle with the most delay for each token. Its {@link #period} is that of the whole graph.
 *
 * @param edges the cycle's edges, in order
 */
public record CriticalCycle<C>(List<MarkedGraph.Edge<C>> edges, long delay, long tokens) {
  /** Finds one, unless the graph has no cycle. A dead cycle is the most critical of all. */
  public static <C> Optional<CriticalCycle<C>> of(MarkedGraph<C> graph) {
    return new PolicyIteration<>(graph).solve();
  }

  static <C> CriticalCycle<C> along(List<MarkedGraph.Edge<C>> edges) {
    long delay = edges.stream().mapToLong(MarkedGraph.Edge::delay).reduce(0, Math::addExact);
    long tokens = edges.stream().mapToLong(MarkedGraph.Edge::tokens).reduce(0, Math::addExact);
    return new CriticalCycle<>(List.copyOf(edges), delay, tokens);
  }

  /** Whether the cycle lacks tokens, so that its events stop. */
  public boolean isDead() {
    return tokens <= 0;
  }

  /** Cycles from one occurrence of an event to the next, on average, in a graph that is live. */
  public BigFraction period() {
    return new BigFraction(delay, tokens);
  }
}
