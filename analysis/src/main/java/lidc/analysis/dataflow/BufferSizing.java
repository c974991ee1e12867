package lidc.analysis.dataflow;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.analysis.rate.Search;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Fifo;
import org.apache.commons.math3.fraction.BigFraction;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;

/**
 * Finds slots for every channel but the self-loops, with which a graph keeps a period. Every answer
 * has been checked by {@link Throughput}. More slots never slow a graph, and only those on its
 * critical cycle can speed it up; both searches rest on that.
 */
public final class BufferSizing {
  /**
   * Slots by channel position, and the period that they give.
   *
   * @param lowerBound no sizing with fewer slots in all meets the goal
   */
  public record Sizing(Map<Integer, Long> slots, BigFraction period, long lowerBound) {
    public long total() {
      return sum(slots);
    }

    public boolean isMinimal() {
      return total() == lowerBound;
    }
  }

  private static final int MOST_CANDIDATES = 50_000;

  private final DataflowGraph graph;
  private final long[] repetitions;
  private final Predicate<Throughput> isEnough;

  /** The goal must hold with unbounded channels, and allow a period above 0. */
  public BufferSizing(DataflowGraph graph, long[] repetitions, Predicate<Throughput> isEnough) {
    this.graph = graph;
    this.repetitions = repetitions;
    this.isEnough = isEnough;
  }

  /**
   * The graph with each of the given channels bounded; the channels of free slots follow in order.
   */
  public static DataflowGraph bounded(DataflowGraph graph, Map<Integer, Long> slots) {
    return graph.with(
        slots.entrySet().stream()
            .map(entry -> graph.fifos().get(entry.getKey()).boundedTo(entry.getValue()))
            .toList());
  }

  /** Whether every actor can reach every other, so that no channel can grow without end. */
  public static boolean isSelfBounded(DataflowGraph graph) {
    var links = new DefaultDirectedGraph<Integer, DefaultEdge>(null, DefaultEdge::new, false);
    IntStream.range(0, graph.actors().size()).forEach(links::addVertex);
    graph.fifos().forEach(fifo -> links.addEdge(fifo.from(), fifo.to()));
    return new KosarajuStrongConnectivityInspector<>(links).isStronglyConnected();
  }

  /**
   * Grows the channels of the critical cycle until the goal holds, then trims each as far as it
   * goes.
   */
  public Sizing fast() {
    Map<Integer, Long> floor = floor();
    return trimmed(floor, sum(floor));
  }

  /**
   * Tries sizings in the order of their totals, after Stuijk, Geilen and Basten, "Exploring
   * trade-offs in buffer requirements and throughput constraints for synchronous dataflow graphs".
   * If that takes too many, it gives the fast sizing with the bound that it has reached.
   */
  public Sizing exact() {
    Map<Integer, Long> floor = floor();
    Sizing best = trimmed(floor, sum(floor));
    var byTotal = new TreeMap<Long, Set<Map<Integer, Long>>>(Map.of(sum(floor), Set.of(floor)));
    int tried = 0;
    while (!byTotal.isEmpty() && byTotal.firstKey() < best.total()) {
      Map.Entry<Long, Set<Map<Integer, Long>>> smallest = byTotal.pollFirstEntry();
      for (Map<Integer, Long> slots : smallest.getValue()) {
        if (++tried > MOST_CANDIDATES) {
          return new Sizing(best.slots(), best.period(), smallest.getKey());
        }
        Throughput rate = rate(slots);
        if (isEnough.test(rate)) {
          return new Sizing(slots, requireNonNull(rate.period()), smallest.getKey());
        }
        for (int fifo : tooSmall(slots, rate)) {
          Map<Integer, Long> larger = with(slots, fifo, slotsOf(slots, fifo) + step(fifo));
          byTotal.computeIfAbsent(sum(larger), total -> new LinkedHashSet<>()).add(larger);
        }
      }
    }
    return new Sizing(best.slots(), best.period(), best.total());
  }

  /** What each channel needs if all others are unbounded. */
  private Map<Integer, Long> floor() {
    var floor = new TreeMap<Integer, Long>();
    for (int i = 0; i < graph.fifos().size(); i++) {
      int fifo = i;
      Fifo channel = graph.fifos().get(fifo);
      if (!channel.isSelfLoop()) {
        long burst =
            Math.max(Collections.max(channel.produced()), Collections.max(channel.consumed()));
        long from =
            channel.tokens() + Math.max(0, burst - channel.tokens()) / step(fifo) * step(fifo);
        floor.put(fifo, least(from, step(fifo), slots -> isEnough.test(rate(Map.of(fifo, slots)))));
      }
    }
    return floor;
  }

  private Sizing trimmed(Map<Integer, Long> floor, long lowerBound) {
    var slots = new TreeMap<>(floor);
    for (Throughput rate = rate(slots); !isEnough.test(rate); rate = rate(slots)) {
      for (int fifo : tooSmall(slots, rate)) {
        slots.put(
            fifo,
            Math.addExact(
                slotsOf(slots, fifo), slotsOf(slots, fifo) - slotsOf(floor, fifo) + step(fifo)));
      }
    }
    floor.forEach(
        (fifo, from) -> {
          long enough = slotsOf(slots, fifo);
          slots.put(
              fifo,
              least(
                  from,
                  step(fifo),
                  tried -> tried >= enough || isEnough.test(rate(with(slots, fifo, tried)))));
        });
    return new Sizing(slots, requireNonNull(rate(slots).period()), lowerBound);
  }

  /** The channels whose free slots are on the critical cycle. */
  private List<Integer> tooSmall(Map<Integer, Long> slots, Throughput rate) {
    List<Integer> bounded = List.copyOf(slots.keySet());
    int own = graph.fifos().size();
    List<Integer> found =
        rate.cycle().stream()
            .filter(fifo -> fifo >= own)
            .map(fifo -> bounded.get(fifo - own))
            .toList();
    if (found.isEmpty()) {
      throw new IllegalArgumentException("no buffer can reach the goal");
    }
    return found;
  }

  private Throughput rate(Map<Integer, Long> slots) {
    return Throughput.of(bounded(graph, slots), repetitions);
  }

  /** Slots are of use only in multiples of this. */
  private long step(int fifo) {
    Fifo channel = graph.fifos().get(fifo);
    return Stream.concat(channel.produced().stream(), channel.consumed().stream())
        .reduce(0L, ArithmeticUtils::gcd);
  }

  private static long least(long from, long step, LongPredicate isEnough) {
    return from
        + step
            * Search.least(
                0, steps -> isEnough.test(Math.addExact(from, Math.multiplyExact(steps, step))));
  }

  private static Map<Integer, Long> with(Map<Integer, Long> slots, int fifo, long count) {
    var changed = new TreeMap<>(slots);
    changed.put(fifo, count);
    return changed;
  }

  private static long slotsOf(Map<Integer, Long> slots, int fifo) {
    return requireNonNull(slots.get(fifo));
  }

  private static long sum(Map<Integer, Long> slots) {
    return slots.values().stream().reduce(0L, Math::addExact);
  }
}
