package lidc.cli.graph;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import lidc.analysis.dataflow.BufferSizing;
import lidc.analysis.dataflow.PeriodicSchedule;
import lidc.analysis.dataflow.Repetitions;
import lidc.analysis.dataflow.SelfTimedRun;
import lidc.analysis.dataflow.Slack;
import lidc.analysis.dataflow.Throughput;
import lidc.cli.output.Json;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.dataflow.DataflowGraph.Fifo;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** The findings on one dataflow graph, gathered as text and as JSON side by side. */
public final class GraphReport {
  /** Slack takes several solutions for each channel, so larger graphs get it only on request. */
  public static final int MOST_CHANNELS_FOR_SLACK = 100;

  private static final int LONGEST_WORD = 400;
  private static final int MOST_NAMES_SHOWN = 12;

  private final DataflowGraph graph;
  private final long[] repetitions;
  private final Throughput rate;
  private final StringBuilder text = new StringBuilder();
  private final Json json = Json.document();

  /** Solves the graph, or rejects it if its rates are inconsistent. */
  public GraphReport(DataflowGraph graph, Diagnostics diagnostics) {
    this.graph = graph;
    repetitions = Repetitions.of(graph, diagnostics);
    rate = Throughput.of(graph, repetitions);
    BigFraction period = rate.period();
    String throughput =
        period == null
            ? "0"
            : period.equals(BigFraction.ZERO) ? "inf" : Json.fraction(period.reciprocal());
    var counts = new Json();
    IntStream.range(0, repetitions.length)
        .forEach(actor -> counts.with(actorName(actor), repetitions[actor]));
    List<String> cycle = rate.cycle().stream().map(fifo -> actorName(fifo(fifo).from())).toList();
    json.with("graph", graph.name())
        .with("deadlock", rate.isDead())
        .with("throughput", throughput)
        .with("period", period == null ? "inf" : Json.fraction(period))
        .with("accuracy", "exact")
        .with("repetitions", counts)
        .with("critical_cycle", cycle)
        .with("critical_channels", rate.cycle().stream().map(fifo -> fifo(fifo).name()).toList());

    line(
        graph.name()
            + ": "
            + graph.actors().size()
            + " actors, "
            + graph.fifos().size()
            + " channels");
    line(
        "repetitions: "
            + abridged(
                IntStream.range(0, repetitions.length)
                    .mapToObj(actor -> actorName(actor) + " " + repetitions[actor])
                    .toList(),
                ", "));
    if (period != null) {
      line("period: " + Json.fraction(period) + ", throughput: " + throughput + " (exact)");
      line(
          "critical cycle: "
              + (cycle.isEmpty()
                  ? "none; any actor may overlap with itself"
                  : abridged(cycle, " -> ") + " -> " + cycle.get(0)));
    }
  }

  /** The period with unbounded channels, unless the graph deadlocks. */
  public Optional<BigFraction> period() {
    return Optional.ofNullable(rate.period());
  }

  public Diagnostic deadlock() {
    Diagnostic error =
        Diagnostic.error(
            fifo(rate.cycle().get(0)).location(),
            "deadlock: the cycle through '" + fifo(rate.cycle().get(0)).name() + "' lacks tokens");
    for (Fifo fifo : rate.cycle().stream().limit(MOST_NAMES_SHOWN).map(this::fifo).toList()) {
      error =
          error.withNote(
              fifo.location(),
              "'"
                  + actorName(fifo.to())
                  + "' waits for '"
                  + actorName(fifo.from())
                  + "' on '"
                  + fifo.name()
                  + "', which starts with "
                  + fifo.tokens());
    }
    return error;
  }

  public void addSlack() {
    var slack = new Slack(graph, repetitions, rate);
    slack
        .bestChange()
        .ifPresent(
            change -> {
              String what =
                  change.tokens() == 0
                      ? "halve the time of '" + actorName(change.position()) + "'"
                      : "add "
                          + change.tokens()
                          + " to the tokens of '"
                          + fifo(change.position()).name()
                          + "'";
              line(
                  "best single change: "
                      + what
                      + ", for a period of "
                      + Json.fraction(change.period()));
              json.with(
                  "best_change",
                  new Json().with("text", what).with("period", Json.fraction(change.period())));
            });
    line("slack, the latency that one channel can gain at no cost (exact):");
    var slacks = new Json();
    for (int fifo = 0; fifo < graph.fifos().size(); fifo++) {
      OptionalLong latency = slack.of(fifo);
      String shown = latency.isPresent() ? Long.toString(latency.getAsLong()) : "inf";
      slacks.with(fifo(fifo).name(), shown);
      line("  " + fifo(fifo).name() + ": " + shown);
    }
    json.with("slack", slacks);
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

  public void addBuffers(BufferSizing.Sizing sizing, boolean exact) {
    boolean minimal = exact && sizing.isMinimal();
    line(
        "buffers: "
            + sizing.total()
            + " slots for a period of "
            + Json.fraction(sizing.period())
            + (minimal
                ? " (exact minimum)"
                : " (bound; at least " + sizing.lowerBound() + " are needed)"));
    var buffers = new Json();
    sizing
        .slots()
        .forEach(
            (fifo, slots) -> {
              buffers.with(fifo(fifo).name(), slots);
              line("  " + fifo(fifo).name() + ": " + slots);
            });
    json.with("buffers", buffers)
        .with("total_slots", sizing.total())
        .with("sized_period", Json.fraction(sizing.period()))
        .with("minimal", minimal)
        .with("least_slots", sizing.lowerBound());
  }

  /** Whether tokens can pile up without end, because some channel lies on no cycle. */
  public boolean needsBuffers() {
    return !BufferSizing.isSelfBounded(graph);
  }

  public void addSchedule(Map<Integer, Long> slots) {
    PeriodicSchedule schedule = SelfTimedRun.of(BufferSizing.bounded(graph, slots)).orElse(null);
    json.with("schedule_found", schedule != null);
    if (schedule == null) {
      line("schedule: not found; its start-up or its period is too long to follow");
      return;
    }
    boolean summarised = schedule.startUp() + schedule.period() > LONGEST_WORD;
    line(
        "schedule: start-up "
            + schedule.startUp()
            + ", p = "
            + schedule.period()
            + (summarised ? "; the words are too long to print" : ""));
    var words = new Json();
    var firings = new Json();
    for (int actor = 0; actor < repetitions.length; actor++) {
      firings.with(actorName(actor), schedule.firings(actor));
      if (!summarised) {
        words.with(actorName(actor), schedule.word(actor));
      }
      line(
          "  "
              + actorName(actor)
              + ": k = "
              + schedule.firings(actor)
              + (summarised ? "" : ", " + schedule.word(actor)));
    }
    line("peak occupancy:");
    var peaks = new Json();
    IntStream.range(0, graph.fifos().size())
        .filter(fifo -> !fifo(fifo).isSelfLoop())
        .forEach(
            fifo -> {
              peaks.with(fifo(fifo).name(), schedule.peaks().get(fifo));
              line("  " + fifo(fifo).name() + ": " + schedule.peaks().get(fifo));
            });
    json.with("schedule", words)
        .with("summarised", summarised)
        .with("start_up", schedule.startUp())
        .with("p", schedule.period())
        .with("k", firings)
        .with("peak_occupancy", peaks);
  }

  public String text() {
    return text.toString();
  }

  public Json json() {
    return json;
  }

  private static String abridged(List<String> items, String separator) {
    String shown = items.stream().limit(MOST_NAMES_SHOWN).collect(joining(separator));
    return items.size() > MOST_NAMES_SHOWN
        ? shown + separator + "(" + (items.size() - MOST_NAMES_SHOWN) + " more)"
        : shown;
  }

  private void line(String line) {
    text.append(line).append('\n');
  }

  private Fifo fifo(int position) {
    return graph.fifos().get(position);
  }

  private String actorName(int position) {
    return graph.actors().get(position).name();
  }
}
