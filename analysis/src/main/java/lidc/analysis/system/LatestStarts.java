package lidc.analysis.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.schedule.Times;

/**
 * Rids a periodic schedule of its irregular start and of needless waiting. The period is extended
 * back to the first firing, and every firing is put off as far as it can be without delaying an
 * anchor. Waits are never negative, so those delays are shortest paths.
 */
final class LatestStarts {
  /** A firing of the period may be put off by {@code delay}, or by that much more than another. */
  private record Leeway(int firing, long delay) {}

  private final List<Times> periodic;
  private final int[] first;
  private final List<List<Leeway>> earlier = new ArrayList<>();

  private LatestStarts(List<Times> starts) {
    periodic = starts.stream().map(LatestStarts::withoutPrefix).toList();
    first = new int[starts.size() + 1];
    for (int actor = 0; actor < starts.size(); actor++) {
      first[actor + 1] = first[actor] + starts.get(actor).perPeriod();
    }
    IntStream.range(0, first[starts.size()]).forEach(firing -> earlier.add(new ArrayList<>()));
  }

  /**
   * New starts, of which the first is at 0.
   *
   * @param binds the channels, by position, whose tokens must still come in time
   * @param anchors the actors that keep their times; so do those from which none can be reached
   */
  static List<Times> of(
      DataflowGraph graph, List<Times> starts, IntPredicate binds, List<Integer> anchors) {
    var latest = new LatestStarts(starts);
    IntStream.range(0, graph.fifos().size())
        .filter(binds)
        .mapToObj(graph.fifos()::get)
        .forEach(fifo -> latest.add(fifo, graph.actors().get(fifo.from()).times()));
    return latest.delayed(anchors);
  }

  private static Times withoutPrefix(Times times) {
    long periods = (times.prefix() + times.perPeriod() - 1L) / times.perPeriod();
    return Times.of(
        0,
        times.perPeriod(),
        times.period(),
        n -> times.at(n + periods * times.perPeriod()) - periods * times.period());
  }

  /** Ties each firing to the one that takes its token; a phase moves at most one. */
  private void add(DataflowGraph.Fifo fifo, List<Long> durations) {
    Times sent = periodic.get(fifo.from());
    Times taken = periodic.get(fifo.to());
    int[] takingPhases =
        IntStream.range(0, fifo.consumed().size())
            .filter(phase -> fifo.consumed().get(phase) > 0)
            .toArray();
    long token = fifo.tokens();
    for (int n = 0; n < sent.perPeriod(); n++) {
      if (fifo.produced().get(n % durations.size()) > 0) {
        long taker =
            token / takingPhases.length * fifo.consumed().size()
                + takingPhases[(int) (token % takingPhases.length)];
        long wait = taken.at(taker) - sent.at(n) - durations.get(n % durations.size());
        earlier
            .get(first[fifo.to()] + (int) (taker % taken.perPeriod()))
            .add(new Leeway(first[fifo.from()] + n, wait));
        token++;
      }
    }
  }

  private List<Times> delayed(List<Integer> anchors) {
    long[] delays =
        search(
            anchors.stream()
                .flatMapToInt(actor -> IntStream.range(first[actor], first[actor + 1])));
    BitSet fixed = new BitSet();
    IntStream.range(0, delays.length).filter(firing -> delays[firing] < 0).forEach(fixed::set);
    anchors.forEach(actor -> fixed.set(first[actor], first[actor + 1]));
    long[] all = search(fixed.stream());
    long origin =
        IntStream.range(0, periodic.size())
            .mapToLong(actor -> periodic.get(actor).at(0) + all[first[actor]])
            .min()
            .orElseThrow();
    return IntStream.range(0, periodic.size())
        .mapToObj(
            actor -> {
              Times old = periodic.get(actor);
              return Times.of(
                  0,
                  old.perPeriod(),
                  old.period(),
                  n -> old.at(n) + all[first[actor] + (int) n] - origin);
            })
        .toList();
  }

  /** The delay of each firing, or -1 if it leads to no fixed one. */
  private long[] search(IntStream fixed) {
    long[] delays = new long[earlier.size()];
    Arrays.fill(delays, -1);
    var frontier = new PriorityQueue<>(Comparator.comparingLong(Leeway::delay));
    fixed.forEach(firing -> frontier.add(new Leeway(firing, 0)));
    while (!frontier.isEmpty()) {
      Leeway next = frontier.remove();
      if (delays[next.firing()] < 0) {
        delays[next.firing()] = next.delay();
        earlier
            .get(next.firing())
            .forEach(tie -> frontier.add(new Leeway(tie.firing(), next.delay() + tie.delay())));
      }
    }
    return delays;
  }
}
