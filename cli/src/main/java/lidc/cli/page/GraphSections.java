package lidc.cli.page;

import static java.util.stream.Collectors.joining;

import java.util.*;
import lidc.analysis.dataflow.BufferSizing;
import lidc.analysis.dataflow.SelfTimedRun;
import lidc.cli.graph.RateReport;
import lidc.cli.graph.SolvedGraph;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.WordTable;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** What the page says of an SDF3 graph. Each channel is drawn through a box with its rates. */
public final class GraphSections {
  private GraphSections() {}

  /**
   * {@code chosen} has the slots that the command has given to channels. If it has given none, and
   * some are needed, those for the best rate are shown.
   */
  public static void add(Page page, SolvedGraph solved, Map<Integer, Long> chosen) {
    DataflowGraph graph = solved.graph();
    BigFraction best = solved.period().orElse(null);
    var findings = new Findings(new Json().with("label", graph.name()));
    RateReport.add(findings, solved);
    Json rate = findings.json();
    rate.withAll(page.sources.json(best == null ? solved.deadlock() : remark(graph, best)));

    Map<Integer, Long> slots = chosen;
    if (best != null && (!slots.isEmpty() || !best.equals(BigFraction.ZERO))) {
      var words = new Findings(new Json().with("accuracy", Page.EXACT));
      try {
        if (slots.isEmpty() && solved.needsBuffers()) {
          slots = solved.sizeFor(best, false).slots();
        }
        addWords(words, graph, slots);
      } catch (ArithmeticException tooLarge) {
        WordTable.addNotFound(words);
      }
      rate.with("words", words.json());
    }
    page.document.with("title", graph.name()).with("subject", "graph").with("rates", List.of(rate));
    page.fact("actors", graph.actors().size(), "");
    page.fact("channels", graph.fifos().size(), "");
    page.draw(drawing(graph, slots));
  }

  private static Diagnostic remark(DataflowGraph graph, BigFraction period) {
    return Diagnostic.remark(
        Location.NONE,
        period.equals(BigFraction.ZERO)
            ? "no cycle bounds the rate of '" + graph.name() + "' (exact)"
            : "with unbounded channels, '"
                + graph.name()
                + "' has a period of "
                + Json.fraction(period)
                + " (exact)");
  }

  private static void addWords(Findings words, DataflowGraph graph, Map<Integer, Long> slots) {
    List<WordTable.Row> rows =
        graph.actors().stream().map(actor -> new WordTable.Row(actor.name(), "")).toList();
    SelfTimedRun.of(BufferSizing.bounded(graph, slots))
        .ifPresentOrElse(
            schedule -> WordTable.add(words, schedule, rows, Page.EXACT),
            () -> WordTable.addNotFound(words));
  }

  private static Drawing drawing(DataflowGraph graph, Map<Integer, Long> slots) {
    var boxes = new ArrayList<Drawing.Box>();
    for (DataflowGraph.Actor actor : graph.actors()) {
      String times = "time " + phases(actor.times());
      boxes.add(
          new Drawing.Box(
              actor.name(),
              actor.name(),
              times,
              Drawing.Look.OPERATOR,
              0,
              actor.location(),
              times));
    }
    var links = new ArrayList<Drawing.Link>();
    for (int i = 0; i < graph.fifos().size(); i++) {
      DataflowGraph.Fifo fifo = graph.fifos().get(i);
      int middle = boxes.size();
      links.add(
          new Drawing.Link(fifo.name(), fifo.from(), middle, Drawing.Load.DATA, fifo.tokens() > 0));
      links.add(new Drawing.Link(fifo.name(), middle, fifo.to(), Drawing.Load.DATA, false));
      boxes.add(box(fifo, slots.get(i)));
    }
    return new Drawing(
        List.of(new Drawing.Region(Drawing.NO_REGION, graph.name(), "", Location.NONE)),
        boxes,
        links);
  }

  private static Drawing.Box box(DataflowGraph.Fifo fifo, @Nullable Long slots) {
    var details = new ArrayList<String>();
    if (fifo.tokens() > 0) {
      details.add(SystemSections.count(fifo.tokens(), "token"));
    }
    if (slots != null) {
      details.add(SystemSections.count(slots, "slot"));
    }
    return new Drawing.Box(
        fifo.name(),
        phases(fifo.produced()) + "→" + phases(fifo.consumed()),
        details.stream().map(detail -> "· " + detail).collect(joining(" ")),
        Drawing.Look.CHANNEL,
        0,
        fifo.location(),
        "a firing gives " + phases(fifo.produced()) + ", and one takes " + phases(fifo.consumed()));
  }

  private static String phases(List<Long> figures) {
    return Findings.abridged(figures.stream().map(Object::toString).toList(), ",");
  }
}
