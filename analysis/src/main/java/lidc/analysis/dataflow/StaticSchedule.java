package lidc.analysis.dataflow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Fifo;

/**
 * Words that run a homogeneous graph without handshakes, and the registers that they need. Each has
 * been replayed: no actor starts without its tokens. A token is in a register from the cycle in
 * which it arrives up to the one in which its consumer starts.
 *
 * @param addedLatency for each channel, the plain registers put before it, of one cycle each
 * @param held for each channel, the most tokens that wait at once after those; 0 for a self-loop
 */
public record StaticSchedule(PeriodicSchedule words, List<Long> addedLatency, List<Long> held) {
  /** Fewer registers first; among equals, fewer that need a multiplexer. */
  public static final Comparator<StaticSchedule> BY_COST =
      Comparator.comparingLong(StaticSchedule::registers)
          .thenComparingLong(StaticSchedule::spareRegisters);

  /** The graph as it is, run by the given words. */
  public static StaticSchedule of(DataflowGraph graph, PeriodicSchedule words) {
    return of(graph, words, Collections.nCopies(graph.fifos().size(), 0L));
  }

  /** Replays the words, and throws {@link IllegalArgumentException} if they cannot run. */
  public static StaticSchedule of(
      DataflowGraph graph, PeriodicSchedule words, List<Long> addedLatency) {
    var held = new ArrayList<Long>();
    for (Fifo fifo : graph.fifos()) {
      long delay = graph.actors().get(fifo.from()).times().get(0) + addedLatency.get(held.size());
      long peak = replay(fifo, delay, words);
      held.add(fifo.isSelfLoop() ? 0 : peak);
    }
    return new StaticSchedule(words, List.copyOf(addedLatency), List.copyOf(held));
  }

  public long registers() {
    return Stream.concat(addedLatency.stream(), held.stream()).mapToLong(Long::longValue).sum();
  }

  /** The registers beyond the first of each section. */
  public long spareRegisters() {
    return held.stream().mapToLong(tokens -> Math.max(0, tokens - 1)).sum();
  }

  /** The listed starts end with a whole period, so later tokens fare as one of them does. */
  private static long replay(Fifo fifo, long delay, PeriodicSchedule words) {
    boolean runs = words.firings(fifo.from()) == words.firings(fifo.to());
    long peak = fifo.tokens();
    long arrived = fifo.tokens();
    for (long start : words.starts().get(fifo.from())) {
      long waiting = arrived++ - words.startsBefore(fifo.to(), start + delay);
      runs &= waiting >= 0;
      peak = Math.max(peak, waiting + 1);
    }
    if (!runs) {
      throw new IllegalArgumentException("the words starve or flood '" + fifo.name() + "'");
    }
    return peak;
  }
}
