package lidc.analysis.dataflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lidc.analysis.rate.CriticalCycle;
import lidc.analysis.rate.Offsets;
import lidc.analysis.rate.Search;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Fifo;
import lidc.ir.marked.MarkedGraph;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * Schedules a homogeneous graph at its own throughput with few registers. Every actor gets a
 * balanced word, whose firings are spread as evenly as whole cycles allow. The words are shifted
 * against each other until no channel can hold fewer tokens unless another holds more. Whole cycles
 * of waiting then become added latency, wherever that takes no further register.
 */
public final class Equalisation {
  private final DataflowGraph graph;
  private final Offsets offsets;
  private final long p;
  private final long k;

  private Equalisation(DataflowGraph graph, Map<Integer, Long> slots) {
    this.graph = graph;
    var events = new MarkedGraph<Fifo>();
    graph.actors().forEach(actor -> events.addEvent());
    for (Fifo fifo : BufferSizing.bounded(graph, slots).fifos()) {
      events.addEdge(fifo.from(), fifo.to(), delay(fifo), fifo.tokens(), fifo);
    }
    BigFraction period =
        CriticalCycle.of(events)
            .filter(cycle -> !cycle.isDead() && cycle.delay() > 0)
            .orElseThrow(() -> new IllegalArgumentException("the graph has no period"))
            .period();
    offsets = new Offsets(events, period);
    p = period.getNumerator().longValueExact();
    k = period.getDenominator().longValueExact();
  }

  /** Whether every actor has one phase, and takes and gives one token on each channel. */
  public static boolean appliesTo(DataflowGraph graph) {
    return graph.actors().stream().allMatch(actor -> actor.times().size() == 1)
        && graph.fifos().stream()
            .allMatch(fifo -> fifo.totalProduced() == 1 && fifo.totalConsumed() == 1);
  }

  /**
   * The balanced schedule of a graph that it {@link #appliesTo}, which may still cost more than the
   * self-timed one.
   *
   * @param slots the capacities of channels by position, with which the graph must be live and have
   *     a period above 0; the words respect them
   */
  public static StaticSchedule of(DataflowGraph graph, Map<Integer, Long> slots) {
    var equalisation = new Equalisation(graph, slots);
    equalisation.shortenQueues();
    return StaticSchedule.of(
        graph,
        equalisation.words(),
        graph.fifos().stream().map(equalisation::addedLatency).toList());
  }

  /** First gives the least to every channel that can have it, so that few take up the rest. */
  private void shortenQueues() {
    var longer = new ArrayList<Fifo>();
    for (Fifo fifo : graph.fifos()) {
      if (fifo.isSelfLoop()) {
        continue;
      }
      if (canHoldOnly(fifo, leastHeld(fifo))) {
        holdOnly(fifo, leastHeld(fifo));
      } else {
        longer.add(fifo);
      }
    }
    for (Fifo fifo : longer) {
      holdOnly(fifo, Search.least(leastHeld(fifo), held -> canHoldOnly(fifo, held)));
    }
  }

  // A token may arrive one cycle after the one whose register it takes has been consumed.
  private boolean canHoldOnly(Fifo fifo, long held) {
    return offsets.allows(fifo.to(), fifo.from(), 1 - delay(fifo), held - fifo.tokens());
  }

  private void holdOnly(Fifo fifo, long held) {
    offsets.require(fifo.to(), fifo.from(), 1 - delay(fifo), held - fifo.tokens());
  }

  /** A plain register passes one token in a cycle, so a faster graph gets none. */
  private long addedLatency(Fifo fifo) {
    if (fifo.isSelfLoop() || k > p) {
      return 0;
    }
    long wait = offsets.waitOn(fifo.from(), fifo.to(), delay(fifo), fifo.tokens());
    long registers = held(fifo, wait);
    return Search.least(
            1, added -> added * k > wait || added + held(fifo, wait - added * k) > registers)
        - 1;
  }

  /** The most tokens in a channel on which each waits {@code wait} k-ths of a cycle. */
  private long held(Fifo fifo, long wait) {
    return Math.max(fifo.tokens(), (wait + k + p - 1) / p);
  }

  private PeriodicSchedule words() {
    int actors = graph.actors().size();
    long origin = IntStream.range(0, actors).mapToLong(a -> offsets.cycleOf(a, 0)).min().orElse(0);
    long startUp =
        IntStream.range(0, actors)
            .mapToLong(actor -> offsets.cycleOf(actor, -1) + 1 - origin)
            .reduce(0, Math::max);
    List<List<Long>> starts =
        IntStream.range(0, actors)
            .mapToObj(
                actor ->
                    LongStream.iterate(0, n -> n + 1)
                        .mapToObj(n -> offsets.cycleOf(actor, n) - origin)
                        .takeWhile(cycle -> cycle < startUp + p)
                        .toList())
            .toList();
    return new PeriodicSchedule(
        startUp, p, starts, graph.fifos().stream().map(this::claimed).toList());
  }

  /** The most slots between a producer's start and its consumer's end. */
  private long claimed(Fifo fifo) {
    long consumerTime = graph.actors().get(fifo.to()).times().get(0);
    long wait = offsets.waitOn(fifo.from(), fifo.to(), -consumerTime, fifo.tokens());
    return Math.max(fifo.tokens(), (wait + p - 1) / p);
  }

  private long delay(Fifo fifo) {
    return graph.actors().get(fifo.from()).times().get(0);
  }

  private static long leastHeld(Fifo fifo) {
    return Math.max(1, fifo.tokens());
  }
}
