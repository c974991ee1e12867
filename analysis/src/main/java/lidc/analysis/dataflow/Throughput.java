package lidc.analysis.dataflow;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lidc.analysis.rate.CriticalCycle;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.marked.MarkedGraph;
import org.apache.commons.math3.fraction.BigFraction;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;

/**
 * The exact rate of a graph, by k-periodic iteration: Bodin, Munier-Kordon and Dupont de Dinechin,
 * "Optimal and fast throughput evaluation of CSDF". Only the actors of a critical cycle are ever
 * expanded, and only as far as that cycle needs.
 *
 * @param period the time of one iteration; 0 if nothing bounds it, and null if the graph deadlocks
 * @param cycle the positions of the channels, in order, that set the period or that lack tokens
 */
public record Throughput(@Nullable BigFraction period, List<Integer> cycle) {
  public static Throughput of(DataflowGraph graph, long[] repetitions) {
    long[] k = new long[repetitions.length];
    Arrays.fill(k, 1);
    // A dead cycle that takes no time is not slow, so it must be looked for with other times.
    if (graph.actors().stream().anyMatch(actor -> actor.times().contains(0L))) {
      Throughput alive = solve(withUnitTimes(graph), repetitions, k);
      if (alive.isDead()) {
        return alive;
      }
    }
    return solve(graph, repetitions, k);
  }

  public boolean isDead() {
    return period == null;
  }

  /** Whether the graph is live, and takes at most {@code goal} for an iteration. */
  public boolean meets(BigFraction goal) {
    return period != null && period.compareTo(goal) <= 0;
  }

  private static Throughput solve(DataflowGraph graph, long[] repetitions, long[] k) {
    while (true) {
      var periodic = new PeriodicGraph(graph, repetitions, k);
      CriticalCycle<Integer> critical = CriticalCycle.of(periodic.graph).orElseThrow();
      List<Integer> fifos =
          critical.edges().stream()
              .map(MarkedGraph.Edge::cause)
              .filter(cause -> cause != PeriodicGraph.ORDER)
              .distinct()
              .toList();
      if (!expand(
          fifos.stream().map(fifo -> graph.fifos().get(fifo).from()).toList(), repetitions, k)) {
        return new Throughput(
            critical.isDead() ? null : critical.period().multiply(periodic.scale),
            critical.isDead() || critical.delay() > 0 ? fifos : List.of());
      }
    }
  }

  /**
   * Expands the actors of a cycle to the cycle's own iteration, and says whether that was needed.
   */
  private static boolean expand(List<Integer> actors, long[] repetitions, long[] k) {
    long common =
        actors.stream().mapToLong(actor -> repetitions[actor]).reduce(0, ArithmeticUtils::gcd);
    boolean expanded = false;
    for (int actor : actors) {
      long needed = ArithmeticUtils.lcm(k[actor], repetitions[actor] / common);
      expanded |= needed != k[actor];
      k[actor] = needed;
    }
    return expanded;
  }

  private static DataflowGraph withUnitTimes(DataflowGraph graph) {
    List<DataflowGraph.Actor> actors =
        graph.actors().stream()
            .map(
                actor ->
                    new DataflowGraph.Actor(
                        actor.name(),
                        Collections.nCopies(actor.times().size(), 1L),
                        actor.location()))
            .toList();
    return new DataflowGraph(graph.name(), actors, graph.fifos());
  }
}
