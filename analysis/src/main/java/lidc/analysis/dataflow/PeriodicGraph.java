package lidc.analysis.dataflow;

import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Fifo;
import lidc.ir.marked.MarkedGraph;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * The marked graph of the schedules in which actor a repeats its start times after k[a] rounds of
 * its phases. It has an event for each of those firings, and counts tokens in parts of an
 * iteration. With the repetition vector for k, it is the full expansion.
 */
final class PeriodicGraph {
  /**
   * The cause of the edges that keep an actor's firings in order. Any other is a channel's
   * position.
   */
  static final int ORDER = -1;

  private static final int MOST_EDGES = 20_000_000;

  final MarkedGraph<Integer> graph = new MarkedGraph<>();

  /** How many tokens of {@link #graph} stand for one iteration. */
  final long scale;

  private final DataflowGraph source;
  private final long[] repetitions;
  private final long[] k;
  private final int[] firstEvent;

  PeriodicGraph(DataflowGraph source, long[] repetitions, long[] k) {
    this.source = source;
    this.repetitions = repetitions;
    this.k = k;
    scale =
        IntStream.range(0, k.length)
            .mapToLong(actor -> repetitions[actor] / k[actor])
            .reduce(1, ArithmeticUtils::lcm);
    firstEvent = new int[k.length];
    IntStream.range(0, k.length).forEach(this::addActor);
    IntStream.range(0, source.fifos().size()).forEach(this::addChannel);
  }

  private void addActor(int actor) {
    firstEvent[actor] = graph.events();
    int firings = firings(actor);
    for (int i = 0; i < firings; i++) {
      int event = graph.addEvent();
      boolean isLast = i == firings - 1;
      add(event, isLast ? firstEvent[actor] : event + 1, 0, isLast ? share(actor) : 0, ORDER);
    }
  }

  /**
   * Each firing precedes the first one that takes a token of it; the order of firings implies the
   * rest. Over all rounds, that token's place in the consumer's round is fixed only modulo the
   * greatest common divisor of the two rounds, and the last such place in each firing binds.
   */
  private void addChannel(int index) {
    Fifo fifo = source.fifos().get(index);
    long[] given = sums(fifo.produced(), firings(fifo.from()));
    long[] taken = sums(fifo.consumed(), firings(fifo.to()));
    long givenInRound = given[given.length - 1];
    long takenInRound = taken[taken.length - 1];
    long step = ArithmeticUtils.gcd(givenInRound, takenInRound);
    long shareOfStep = share(fifo.from()) / (givenInRound / step);
    List<Long> times = source.actors().get(fifo.from()).times();
    for (int producer = 0; producer + 1 < given.length; producer++) {
      long first = Math.addExact(fifo.tokens(), given[producer]);
      for (long place = given[producer + 1] > given[producer] ? first % step : takenInRound;
          place < takenInRound;
          place += step) {
        int consumer = firingThatTakes(taken, place);
        place += (taken[consumer + 1] - 1 - place) / step * step;
        add(
            firstEvent[fifo.from()] + producer,
            firstEvent[fifo.to()] + consumer,
            times.get(producer % times.size()),
            Math.multiplyExact((first - place) / step, shareOfStep),
            index);
      }
    }
  }

  private void add(int from, int to, long delay, long tokens, int cause) {
    if (graph.edges().size() >= MOST_EDGES) {
      throw new ArithmeticException("its critical cycle needs over " + MOST_EDGES + " constraints");
    }
    graph.addEdge(from, to, delay, tokens, cause);
  }

  /** The last firing before which no more than {@code place} tokens have been taken. */
  private static int firingThatTakes(long[] taken, long place) {
    int low = 0;
    for (int high = taken.length - 1; high - low > 1; ) {
      int middle = (low + high) >>> 1;
      if (taken[middle] <= place) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static long[] sums(List<Long> rates, int firings) {
    long[] sums = new long[firings + 1];
    for (int i = 0; i < firings; i++) {
      sums[i + 1] = Math.addExact(sums[i], rates.get(i % rates.size()));
    }
    return sums;
  }

  private int firings(int actor) {
    return Math.toIntExact(k[actor] * source.actors().get(actor).times().size());
  }

  /** The part of an iteration that one round of an actor's events is. */
  private long share(int actor) {
    return scale / (repetitions[actor] / k[actor]);
  }
}
