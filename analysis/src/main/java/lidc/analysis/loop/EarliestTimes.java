package lidc.analysis.loop;

import java.nio.LongBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import lidc.ir.marked.MarkedGraph;

/**
 * When each event of a live, strongly connected marked graph occurs if none waits without need. An
 * event occurs at most once in a cycle, and from some round on all repeat with one period.
 */
final class EarliestTimes {
  /** The time of what waits for nothing, and so has happened before the start. */
  private static final long LONG_AGO = -(1L << 40);

  private static final long MOST_OCCURRENCES = 8_000_000;
  private static final int FEWEST_ROUNDS = 32;

  private final List<List<MarkedGraph.Edge<?>>> entering = new ArrayList<>();
  private final List<List<Integer>> successors = new ArrayList<>();
  private final BitSet starters;
  private final long[][] times;
  private final int[] known;

  /** How many rounds back an edge can reach. */
  private int memory = 1;

  private int firstPeriodicRound;
  private int roundsInPeriod;

  private EarliestTimes(MarkedGraph<?> graph, BitSet starters) {
    this.starters = starters;
    times = new long[graph.events()][0];
    known = new int[graph.events()];
    for (int event = 0; event < graph.events(); event++) {
      entering.add(new ArrayList<>());
      successors.add(new ArrayList<>());
    }
    for (MarkedGraph.Edge<?> edge : graph.edges()) {
      entering.get(edge.to()).add(edge);
      successors.get(edge.from()).add(edge.to());
      memory = Math.max(memory, Math.toIntExact(edge.tokens()));
    }
  }

  /** The {@code starters} cannot occur before cycle 0. Nothing if no period shows soon enough. */
  static Optional<EarliestTimes> of(MarkedGraph<?> graph, BitSet starters) {
    var run = new EarliestTimes(graph, starters);
    for (int rounds = FEWEST_ROUNDS;
        (long) rounds * graph.events() <= MOST_OCCURRENCES;
        rounds *= 2) {
      run.extendTo(rounds);
      if (run.findPeriod()) {
        return Optional.of(run);
      }
    }
    return Optional.empty();
  }

  long period() {
    return times[0][firstPeriodicRound + roundsInPeriod] - times[0][firstPeriodicRound];
  }

  /** The occurrences up to the end of the first period; later ones show nothing new. */
  int rounds() {
    return firstPeriodicRound + roundsInPeriod;
  }

  long timeOf(int event, int n) {
    int periods = Math.max(0, n - firstPeriodicRound) / roundsInPeriod;
    return times[event][n - periods * roundsInPeriod] + periods * period();
  }

  /** The first cycle from which an event's word repeats. */
  long startUp(int event) {
    int n = firstPeriodicRound - 1;
    while (n >= 0 && timeOf(event, n) + period() == timeOf(event, n + roundsInPeriod)) {
      n--;
    }
    long lastOdd = timeOf(event, n + roundsInPeriod) - period();
    return Math.max(0, 1 + (n < 0 ? lastOdd : Math.max(lastOdd, timeOf(event, n))));
  }

  private void extendTo(int rounds) {
    Arrays.setAll(times, event -> Arrays.copyOf(times[event], rounds));
    var pending = new ArrayDeque<>(IntStream.range(0, times.length).boxed().toList());
    while (!pending.isEmpty()) {
      int event = pending.remove();
      int before = known[event];
      while (known[event] < rounds && canOccur(event)) {
        occur(event);
      }
      if (known[event] > before) {
        pending.addAll(successors.get(event));
      }
    }
  }

  private boolean canOccur(int event) {
    return entering.get(event).stream()
        .allMatch(edge -> known[event] - edge.tokens() < known[edge.from()]);
  }

  private void occur(int event) {
    long time = starters.get(event) ? 0 : LONG_AGO;
    for (MarkedGraph.Edge<?> edge : entering.get(event)) {
      int awaited = (int) (known[event] - edge.tokens());
      if (awaited >= 0) {
        time = Math.max(time, times[edge.from()][awaited] + edge.delay());
      }
    }
    times[event][known[event]++] = time;
  }

  /** Looks for two runs of rounds that are equal but for a shift, and decide all that follows. */
  private boolean findPeriod() {
    int complete = Arrays.stream(known).min().orElseThrow();
    var shapes = new HashMap<LongBuffer, Integer>();
    var history = new ArrayList<Integer>();
    var seen = new HashMap<List<Integer>, Integer>();
    for (int round = 1; round < complete; round++) {
      history.add(shapes.computeIfAbsent(shape(round), unseen -> shapes.size()));
      if (round >= memory) {
        Integer before =
            seen.putIfAbsent(List.copyOf(history.subList(round - memory, round)), round);
        if (before != null) {
          firstPeriodicRound = before;
          roundsInPeriod = round - before;
          return true;
        }
      }
    }
    return false;
  }

  private LongBuffer shape(int round) {
    long origin = times[0][round - 1];
    return LongBuffer.wrap(Arrays.stream(times).mapToLong(row -> row[round] - origin).toArray());
  }
}
