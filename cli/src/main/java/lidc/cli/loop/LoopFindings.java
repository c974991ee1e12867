package lidc.cli.loop;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import lidc.analysis.dataflow.PeriodicSchedule;
import lidc.analysis.loop.Advice;
import lidc.analysis.loop.InnerLoop;
import lidc.analysis.rate.LoopRate;
import lidc.analysis.rate.LoopRates;
import lidc.analysis.rate.PlannedRate;
import lidc.analysis.rate.PortContention;
import lidc.cli.output.ControlReport;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.cli.output.SlackTable;
import lidc.cli.output.WordTable;
import lidc.cli.pipeline.Design;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;

/**
 * Each loop's rate, and for an innermost loop its best change, slack and schedule. Units and
 * channels are named as in the waveform. The slowest innermost loop also speaks at the top level.
 */
public record LoopFindings(Design design, boolean withSlack, boolean withSchedule) {
  public void add(Findings findings, List<LoopRate> rates) {
    Map<Scope, List<Node>> levels = design.circuit().levels();
    Optional<LoopRate> slowest = LoopRates.slowest(rates);
    if (withSchedule && slowest.isEmpty()) {
      findings.json().with("schedule_found", false).with("schedule", new Json());
    }
    var control = new ControlReport(design);
    var loops = new ArrayList<Json>();
    for (LoopRate rate : rates) {
      findings.add(control.remark(rate));
      Findings details = findings.writingTo(new Json());
      if (rate.limit() != LoopRate.Limit.INNER_LOOP) {
        PlannedRate plan = requireNonNull(design.plannedRates().get(rate.loop()));
        addDetails(details, InnerLoop.of(rate, plan, requireNonNull(levels.get(rate.loop()))));
      }
      loops.add(control.json(rate).withAll(details.json()));
      if (slowest.equals(Optional.of(rate))) {
        findings.json().withAll(details.json());
      }
    }
    control.remarks().forEach(findings::add);
    findings.json().with("loops", loops).withAll(control.json());
  }

  private void addDetails(Findings findings, InnerLoop loop) {
    Advice.bestFor(loop).ifPresent(change -> addChange(findings, change));
    var repetitions = new Json();
    loop.workers().forEach(node -> repetitions.with(name(node), 1));
    findings.json().with("repetitions", repetitions);
    String accuracy = LoopReport.words(loop.rate().accuracy());
    if (withSlack) {
      var slack = new LinkedHashMap<String, OptionalLong>();
      loop.slack().forEach((channel, gain) -> slack.put(design.netlist().nameOf(channel), gain));
      SlackTable.add(
          findings,
          slack,
          loop.rate().accuracy() == LoopRate.Accuracy.EXACT ? accuracy : "estimate");
    }
    if (withSchedule) {
      loop.schedule()
          .ifPresentOrElse(
              schedule -> addSchedule(findings, loop, schedule, accuracy),
              () -> WordTable.addNotFound(findings));
    }
  }

  private static void addChange(Findings findings, Advice.Change change) {
    String interval = Json.fraction(change.interval());
    findings.line(
        change.location()
            + ": note: best single change: "
            + change.text()
            + ", for an interval of "
            + interval
            + " (estimate)");
    findings
        .json()
        .with(
            "best_change",
            LoopReport.located(change.location())
                .with("text", change.text())
                .with("period", interval)
                .with("accuracy", "estimate"));
  }

  private void addSchedule(
      Findings findings, InnerLoop loop, PeriodicSchedule schedule, String accuracy) {
    var rows = new ArrayList<WordTable.Row>();
    var lines = new Json();
    for (Node node : loop.workers()) {
      rows.add(new WordTable.Row(name(node), ", line " + node.location().line()));
      lines.with(name(node), node.location().line());
    }
    WordTable.add(findings, schedule, rows, accuracy);
    if (!PortContention.rivals(loop.nodes()).isEmpty()) {
      findings.line("  these words hold only while no access waits for its port");
    }
    findings.json().with("unit_lines", lines);
    var peaks = new LinkedHashMap<String, Long>();
    loop.buffers().forEach(buffer -> peaks.put(name(buffer), schedule.peaks().get(peaks.size())));
    if (!peaks.isEmpty()) {
      findings.line("peak occupancy:");
    }
    findings.table("peak_occupancy", peaks);
  }

  private String name(Node node) {
    return design.netlist().nameOf(node);
  }
}
