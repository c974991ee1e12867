package lidc.analysis.dataflow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import lidc.analysis.rate.Search;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Fifo;
import org.apache.commons.math3.fraction.BigFraction;

/** Asks what a change to one channel or one actor does to the period of a live graph. */
public final class Slack {
  /**
   * A single change, and the period after it.
   *
   * @param tokens how many to add to channel {@code position}; 0 halves the time of that actor
   *     instead
   */
  public record Change(int position, long tokens, BigFraction period) {}

  private final DataflowGraph graph;
  private final long[] repetitions;
  private final Throughput rate;
  private final BigFraction period;

  public Slack(DataflowGraph graph, long[] repetitions, Throughput rate) {
    this.graph = graph;
    this.repetitions = repetitions;
    this.rate = rate;
    this.period = requireNonNull(rate.period());
  }

  /** The most latency that one channel can gain at no cost; nothing if it is on no cycle. */
  public OptionalLong of(int fifo) {
    Fifo channel = graph.fifos().get(fifo);
    // No cycle holds more iterations than all channels do together, and one more for each.
    long iterations =
        graph.fifos().stream()
                .mapToLong(
                    each -> 1 + each.tokens() / each.totalProduced() / repetitions[each.from()])
                .sum()
            + graph.actors().size();
    long beyondAny = period.multiply(iterations).longValue() + 1;
    if (delayed(channel, beyondAny).meets(period)) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(
        Search.least(1, latency -> !delayed(channel, latency).meets(period)) - 1);
  }

  /**
   * The best of halving one actor's time and adding one firing's tokens to one channel, if any
   * helps.
   */
  public Optional<Change> bestChange() {
    Stream<Change> faster =
        rate.cycle().stream()
            .map(fifo -> graph.fifos().get(fifo).from())
            .distinct()
            .map(this::halved);
    return Stream.concat(rate.cycle().stream().map(this::withMoreTokens), faster)
        .filter(change -> change.period().compareTo(period) < 0)
        .min(Comparator.comparing(Change::period));
  }

  /** A copy of the channel that passes through an actor of that latency binds in its place. */
  private Throughput delayed(Fifo channel, long latency) {
    int wire = graph.actors().size();
    var actors = new ArrayList<>(graph.actors());
    actors.add(
        new DataflowGraph.Actor(
            "", Collections.nCopies(channel.produced().size(), latency), channel.location()));
    long[] counts = Arrays.copyOf(repetitions, wire + 1);
    counts[wire] = repetitions[channel.from()];
    var into =
        new Fifo(
            "",
            channel.from(),
            wire,
            channel.produced(),
            channel.produced(),
            0,
            channel.location());
    var outOf =
        new Fifo(
            "",
            wire,
            channel.to(),
            channel.produced(),
            channel.consumed(),
            channel.tokens(),
            channel.location());
    return Throughput.of(
        new DataflowGraph(graph.name(), actors, graph.fifos()).with(List.of(into, outOf)), counts);
  }

  private Change withMoreTokens(int fifo) {
    Fifo old = graph.fifos().get(fifo);
    long more = Collections.max(old.consumed());
    var fifos = new ArrayList<>(graph.fifos());
    fifos.set(
        fifo,
        new Fifo(
            old.name(),
            old.from(),
            old.to(),
            old.produced(),
            old.consumed(),
            old.tokens() + more,
            old.location()));
    return new Change(fifo, more, periodOf(new DataflowGraph(graph.name(), graph.actors(), fifos)));
  }

  private Change halved(int actor) {
    DataflowGraph.Actor old = graph.actors().get(actor);
    var actors = new ArrayList<>(graph.actors());
    actors.set(
        actor,
        new DataflowGraph.Actor(
            old.name(), old.times().stream().map(time -> (time + 1) / 2).toList(), old.location()));
    return new Change(actor, 0, periodOf(new DataflowGraph(graph.name(), actors, graph.fifos())));
  }

  private BigFraction periodOf(DataflowGraph changed) {
    return requireNonNull(Throughput.of(changed, repetitions).period());
  }
}
