package lidc.cli.graph;

import java.util.Optional;
import java.util.function.Predicate;
import lidc.analysis.dataflow.BufferSizing;
import lidc.analysis.dataflow.GraphLimit;
import lidc.analysis.dataflow.Repetitions;
import lidc.analysis.dataflow.Throughput;
import lidc.analysis.rate.LoopRate;
import lidc.cli.output.Findings;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Fifo;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** A consistent graph with its rate under unbounded channels, and the sizings that follow. */
public final class SolvedGraph {
  private final DataflowGraph graph;
  final long[] repetitions;
  final Throughput rate;

  private SolvedGraph(DataflowGraph graph, long[] repetitions) {
    this.graph = graph;
    this.repetitions = repetitions;
    rate = Throughput.of(graph, repetitions);
  }

  /** Solves the graph, or rejects it if its rates are inconsistent. */
  public static SolvedGraph of(DataflowGraph graph, Diagnostics diagnostics) {
    return new SolvedGraph(graph, Repetitions.of(graph, diagnostics));
  }

  public DataflowGraph graph() {
    return graph;
  }

  /** The period with unbounded channels, unless the graph deadlocks. */
  public Optional<BigFraction> period() {
    return Optional.ofNullable(rate.period());
  }

  public Diagnostic deadlock() {
    Fifo first = fifo(rate.cycle().get(0));
    Diagnostic error =
        Diagnostic.error(
            first.location(), "deadlock: the cycle through '" + first.name() + "' lacks tokens");
    for (Fifo fifo :
        rate.cycle().stream().limit(Findings.MOST_NAMES_SHOWN).map(this::fifo).toList()) {
      String waits = "'" + actorName(fifo.to()) + "' waits for '" + actorName(fifo.from()) + "'";
      error =
          error.withNote(
              fifo.location(),
              waits + " on '" + fifo.name() + "', which starts with " + fifo.tokens());
    }
    return error;
  }

  /** Whether tokens can pile up without end, because some channel lies on no cycle. */
  public boolean needsBuffers() {
    return !BufferSizing.isSelfBounded(graph);
  }

  /** Sizes the channels for a period, or without one for mere liveness. */
  public BufferSizing.Sizing sizeFor(@Nullable BigFraction goal, boolean exact) {
    return size(found -> goal == null ? !found.isDead() : found.meets(goal), exact);
  }

  /** The next step of the frontier after a period, which must not be the best; or the first. */
  public BufferSizing.Sizing sizeFasterThan(@Nullable BigFraction period, boolean exact) {
    return period == null
        ? sizeFor(null, exact)
        : size(found -> found.meets(period) && !period.equals(found.period()), exact);
  }

  /** The last step of the frontier within a budget; or the first, if even that is beyond it. */
  public BufferSizing.Sizing sizeWithin(long budget, boolean exact) {
    BufferSizing.Sizing within = sizeFor(null, exact);
    while (within.total() <= budget && !within.period().equals(rate.period())) {
      BufferSizing.Sizing next = sizeFasterThan(within.period(), exact);
      if (next.total() > budget) {
        break;
      }
      within = next;
    }
    return within;
  }

  private BufferSizing.Sizing size(Predicate<Throughput> isEnough, boolean exact) {
    var search = new BufferSizing(graph, repetitions, isEnough);
    return exact ? search.exact() : search.fast();
  }

  Fifo fifo(int position) {
    return graph.fifos().get(position);
  }

  String actorName(int position) {
    return graph.actors().get(position).name();
  }

  LoopRate.Limit limit() {
    return GraphLimit.of(graph, rate.cycle());
  }
}
