package lidc.analysis.dataflow;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.analysis.rate.SlotSearch;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Fifo;
import org.apache.commons.math3.fraction.BigFraction;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;

/**
 * Finds slots for every channel but the self-loops, with which a graph keeps a period. Every answer
 * has been checked by {@link Throughput}.
 */
public final class BufferSizing {
  /**
   * Slots by channel position, and the period that they give.
   *
   * @param lowerBound no sizing with fewer slots in all meets the goal
   */
  public record Sizing(Map<Integer, Long> slots, BigFraction period, long lowerBound) {
    public long total() {
      return SlotSearch.sum(slots);
    }

    public boolean isMinimal() {
      return total() == lowerBound;
    }
  }

  private final DataflowGraph graph;
  private final long[] repetitions;
  private final Predicate<Throughput> isEnough;
  private final SlotSearch search = new SlotSearch(this::tooSmall, this::step);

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
    return sizing(search.trimmed(search.grown(floor), floor), SlotSearch.sum(floor));
  }

  /** The least sizing; or if that takes too long to find, the fast one with a better bound. */
  public Sizing exact() {
    Map<Integer, Long> floor = floor();
    SlotSearch.Result least = search.exact(search.trimmed(search.grown(floor), floor), floor);
    return sizing(least.slots(), least.lowerBound());
  }

  private Sizing sizing(Map<Integer, Long> slots, long lowerBound) {
    return new Sizing(slots, requireNonNull(rate(slots).period()), lowerBound);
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
        floor.put(
            fifo, search.least(fifo, from, slots -> isEnough.test(rate(Map.of(fifo, slots)))));
      }
    }
    return floor;
  }

  /** The channels whose free slots are on the critical cycle, unless the goal holds. */
  private Optional<List<Integer>> tooSmall(Map<Integer, Long> slots) {
    Throughput rate = rate(slots);
    List<Integer> bounded = List.copyOf(slots.keySet());
    int own = graph.fifos().size();
    return isEnough.test(rate)
        ? Optional.empty()
        : Optional.of(
            rate.cycle().stream()
                .filter(fifo -> fifo >= own)
                .map(fifo -> bounded.get(fifo - own))
                .toList());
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
}
