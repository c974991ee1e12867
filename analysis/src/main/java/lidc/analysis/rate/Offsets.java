package lidc.analysis.rate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import lidc.ir.marked.MarkedGraph;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * An evenly paced schedule of a marked graph at a period of p/k cycles: occurrence n of an event
 * comes at (n p + offset) / k. The offsets are the earliest that satisfy every edge, and stay so as
 * edges are added.
 */
public final class Offsets {
  /** The offset of {@code to} is at least {@code gap} above that of the edge's source. */
  private record Bound(int to, long gap) {}

  private record Reached(int event, long distance) {}

  private final long p;
  private final long k;
  private final List<List<Bound>> leaving = new ArrayList<>();
  private long[] offsets;

  /** No cycle of the graph may be slower than {@code period}. */
  public Offsets(MarkedGraph<?> graph, BigFraction period) {
    p = period.getNumerator().longValueExact();
    k = period.getDenominator().longValueExact();
    IntStream.range(0, graph.events()).forEach(event -> leaving.add(new ArrayList<>()));
    for (MarkedGraph.Edge<?> edge : graph.edges()) {
      leaving.get(edge.from()).add(new Bound(edge.to(), gap(edge.delay(), edge.tokens())));
    }
    offsets = new long[graph.events()];
    settle(offsets, IntStream.range(0, offsets.length).boxed().toList(), event -> false);
  }

  /** The cycle in which occurrence {@code n} of an event lies. */
  public long cycleOf(int event, long n) {
    return Math.floorDiv(Math.addExact(Math.multiplyExact(n, p), offsets[event]), k);
  }

  /** How long a token waits on such an edge, in k-ths of a cycle. */
  public long waitOn(int from, int to, long delay, long tokens) {
    return offsets[to] - offsets[from] - gap(delay, tokens);
  }

  /** Whether the period could be kept with one more edge. */
  public boolean allows(int from, int to, long delay, long tokens) {
    return movedFor(from, to, gap(delay, tokens)).isPresent();
  }

  /** Adds an edge that it {@link #allows}. */
  public void require(int from, int to, long delay, long tokens) {
    offsets = movedFor(from, to, gap(delay, tokens)).orElseThrow();
    leaving.get(from).add(new Bound(to, gap(delay, tokens)));
  }

  /**
   * The whole cycles of delay that every cycle through {@code event} can gain within the period,
   * among those that avoid another event; nothing if there is no such cycle. Waits are never
   * negative, so this is Dijkstra's search.
   */
  public OptionalLong slackThrough(int event, int avoided) {
    var done = new HashSet<>(Set.of(avoided));
    var frontier = new PriorityQueue<>(Comparator.comparingLong(Reached::distance));
    reachOnward(new Reached(event, 0), frontier);
    while (!frontier.isEmpty()) {
      Reached next = frontier.remove();
      if (next.event() == event) {
        return OptionalLong.of(next.distance() / k);
      }
      if (done.add(next.event())) {
        reachOnward(next, frontier);
      }
    }
    return OptionalLong.empty();
  }

  private void reachOnward(Reached from, PriorityQueue<Reached> frontier) {
    for (Bound bound : leaving.get(from.event())) {
      long wait = offsets[bound.to()] - offsets[from.event()] - bound.gap();
      frontier.add(new Reached(bound.to(), from.distance() + wait));
    }
  }

  /** An edge that delays its own source closes a cycle that is too slow. */
  private Optional<long[]> movedFor(int from, int to, long gap) {
    if (offsets[from] + gap <= offsets[to]) {
      return Optional.of(offsets);
    }
    long[] moved = offsets.clone();
    moved[to] = moved[from] + gap;
    boolean fits =
        settle(moved, List.of(to), event -> event == from && moved[from] > offsets[from]);
    return fits ? Optional.of(moved) : Optional.empty();
  }

  /** Delays the successors of changed events until all edges hold, unless it must give up. */
  private boolean settle(long[] times, List<Integer> changed, IntPredicate givesUpAt) {
    var pending = new LinkedHashSet<>(changed);
    while (!pending.isEmpty()) {
      int event = pending.iterator().next();
      pending.remove(event);
      if (givesUpAt.test(event)) {
        return false;
      }
      for (Bound bound : leaving.get(event)) {
        long earliest = Math.addExact(times[event], bound.gap());
        if (earliest > times[bound.to()]) {
          times[bound.to()] = earliest;
          pending.add(bound.to());
        }
      }
    }
    return true;
  }

  private long gap(long delay, long tokens) {
    return Math.subtractExact(Math.multiplyExact(delay, k), Math.multiplyExact(tokens, p));
  }
}
