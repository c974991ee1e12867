package lidc.cli.page;

import static java.util.Objects.requireNonNull;

import java.util.*;
import lidc.analysis.loop.Advice;
import lidc.analysis.loop.InnerLoop;
import lidc.analysis.rate.LoopRate;
import lidc.analysis.rate.LoopRates;
import lidc.analysis.rate.PlannedRate;
import lidc.cli.output.ControlReport;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.cli.output.WordTable;
import lidc.cli.pipeline.Design;
import lidc.ir.handshake.*;
import lidc.ir.source.Diagnostic;
import lidc.verilog.top.TopModule;

/** What the page says of a compiled function: its graph, its loops and its area. */
public final class FunctionSections {
  private final Page page;
  private final Design design;

  private FunctionSections(Page page, Design design) {
    this.page = page;
    this.design = design;
  }

  public static void add(Page page, Design design) {
    new FunctionSections(page, design).add();
  }

  private void add() {
    page.document.with("title", design.top().name()).with("subject", "function");
    page.addArea(design.netlist().module(), design.settings().target());
    page.fact("period, ns", design.settings().period() / 1000.0, "");
    page.fact("longest path, ns", design.criticalPath().delay() / 1000.0, Page.ESTIMATE);

    List<LoopRate> rates = design.loopRates();
    var drawing = new CircuitDrawing(design, rates);
    page.draw(drawing.drawing());
    var control = new ControlReport(design);
    Map<Scope, List<Node>> levels = design.circuit().levels();
    // Of loops that are equally slow, the page opens on the largest.
    Optional<LoopRate> slowest =
        LoopRates.slowest(
            rates.stream()
                .sorted(
                    Comparator.comparingInt(
                        rate -> -requireNonNull(levels.get(rate.loop())).size()))
                .toList());
    var borders = new Borders(design.circuit());
    var loops = new ArrayList<Json>();
    for (LoopRate rate : rates) {
      // That a loop is static needs no note beside its control.
      Diagnostic remark =
          rate.loop().control() == Control.STATIC ? LoopReport.remark(rate) : control.remark(rate);
      Json loop =
          control
              .json(rate)
              .withAll(page.sources.json(remark))
              .with("label", rate.loop().label())
              .with("head", design.netlist().nameOf(borders.prime(rate.loop())))
              .with("trips", rate.loop().trips())
              .with("region", drawing.region(rate.loop()))
              .with("slowest", slowest.equals(Optional.of(rate)));
      if (rate.limit() != LoopRate.Limit.INNER_LOOP) {
        PlannedRate plan = requireNonNull(design.plannedRates().get(rate.loop()));
        addDetails(loop, InnerLoop.of(rate, plan, requireNonNull(levels.get(rate.loop()))));
      }
      loops.add(loop);
    }
    page.document
        .with("rates", loops)
        .with("remarks", control.remarks().stream().map(page.sources::json).toList());
  }

  private void addDetails(Json json, InnerLoop loop) {
    TopModule netlist = design.netlist();
    CriticalUnits critical = CriticalUnits.of(loop);
    json.with(
            "critical_cycle",
            critical.units().stream().filter(CircuitDrawing::isShown).map(netlist::nameOf).toList())
        .with("critical_channels", critical.channels().stream().map(netlist::nameOf).toList());
    Advice.bestFor(loop)
        .ifPresent(
            change ->
                json.with(
                    "best_change",
                    page.sources
                        .at(change.location())
                        .with("text", change.text())
                        .with("period", Json.fraction(change.interval()))));

    var words = new Findings(new Json().with("accuracy", LoopReport.words(loop.rate().accuracy())));
    List<WordTable.Row> rows =
        loop.workers().stream().map(node -> new WordTable.Row(netlist.nameOf(node), "")).toList();
    loop.schedule()
        .ifPresentOrElse(
            schedule -> WordTable.add(words, schedule, rows, ""),
            () -> WordTable.addNotFound(words));
    var latencies = new Json();
    loop.workers().forEach(node -> latencies.with(netlist.nameOf(node), node.unit().latency(0)));
    json.with("words", words.json().with("latencies", latencies));
  }
}
