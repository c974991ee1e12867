package lidc.cli;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import lidc.analysis.dataflow.BufferSizing;
import lidc.analysis.rate.LoopRate;
import lidc.cli.graph.BufferReport;
import lidc.cli.graph.RateReport;
import lidc.cli.graph.ScheduleReport;
import lidc.cli.graph.SlackReport;
import lidc.cli.graph.SolvedGraph;
import lidc.cli.loop.LoopFindings;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.cli.pipeline.BufferGoal;
import lidc.cli.pipeline.Design;
import lidc.cli.profile.PhaseReport;
import lidc.cli.profile.PredictionReport;
import lidc.cli.profile.SizeReport;
import lidc.cli.system.DataSheet;
import lidc.cli.system.RateFindings;
import lidc.cli.system.StaticControl;
import lidc.cli.system.SystemDesign;
import lidc.cli.system.WireFindings;
import lidc.cli.system.WordFindings;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.source.Diagnostic;
import org.apache.commons.math3.fraction.BigFraction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lidc analyze}. */
@Command(
    description =
        "Give the throughput of the loops of a C function, of a system (FILE.lid), or of an SDF3 graph (FILE.xml).")
final class AnalyzeCommand extends AnalysisCommand {
  @Option(
      names = "--schedule",
      description =
          "Give the periodic word of each actor or unit, and each buffer's peak occupancy.")
  boolean schedule;

  @Mixin final PhaseOptions phases = new PhaseOptions();

  @Option(
      names = "--slack",
      description = "Give each channel's slack; a small graph gets it unasked.")
  boolean slack;

  @Mixin final LimitOptions limit = new LimitOptions();

  @Override
  boolean runsMain() {
    return limit.wanted;
  }

  @Override
  void checkOptions() {
    UsageException.require(
        !(isGraph() || isSystem()) || !(limit.wanted || phases.wanted),
        "--limit and --phases take C");
    BufferGoal goal = circuit.buffers.goal();
    UsageException.require(
        !goal.exact() || goal.fewest() || goal.budget() != null || phases.wanted,
        "--exact goes with --size-buffers or --buffer-budget");

    phases.check(circuit.buffers);
  }

  @Override
  Optional<Diagnostic> finish(DataflowGraph graph, Invocation invocation) {
    SolvedGraph solved = SolvedGraph.of(graph, invocation.diagnostics());
    html.show(solved, Map.of());
    var findings = new Findings(Json.document());
    RateReport.add(findings, solved);
    BigFraction best = solved.period().orElse(null);
    if (best != null && (slack || graph.fifos().size() <= SlackReport.MOST_CHANNELS_UNASKED)) {
      SlackReport.add(findings, solved);
    }
    Optional<Diagnostic> failure =
        best == null ? Optional.of(solved.deadlock()) : extend(findings, solved, best);
    publish(findings.text(), findings.json(), invocation);
    return failure;
  }

  /** Adds the buffers and the schedule, and gives the check that failed, if one did. */
  private Optional<Diagnostic> extend(Findings findings, SolvedGraph solved, BigFraction best) {
    Map<Integer, Long> slots = Map.of();
    BufferGoal wanted = circuit.buffers.goal();
    Long budget = wanted.budget();
    boolean exact = wanted.exact();
    if (wanted.fewest() || budget != null || (schedule && solved.needsBuffers())) {
      BigFraction goal = wanted.period(best);
      if (budget == null && BigFraction.ZERO.equals(goal)) {
        return failure(
            "no cycle bounds the rate, so there is no best one to size for; give --size-buffers --throughput RATE");
      }
      if (goal != null && goal.compareTo(best) < 0) {
        return failure(
            "no buffers give a throughput of "
                + circuit.buffers.throughput
                + "; the best is "
                + Json.fraction(best.reciprocal()));
      }
      BufferSizing.Sizing sizing =
          budget == null ? solved.sizeFor(goal, exact) : solved.sizeWithin(budget, exact);
      if (budget != null && sizing.total() > budget) {
        return failure(
            "--buffer-budget "
                + budget
                + " is too small; the least that works is "
                + sizing.total());
      }
      BufferReport.add(findings, solved, sizing, exact);
      slots = sizing.slots();
      html.show(solved, slots);
    }
    if (schedule) {
      ScheduleReport.add(findings, solved.graph(), slots);
    }
    return Optional.empty();
  }

  private Optional<Diagnostic> failure(String message) {
    return Optional.of(Diagnostic.error(graphFile(), message));
  }

  @Override
  int finish(SystemDesign design, Invocation invocation) {
    var findings = new Findings(Json.document().with("top", design.network().name()));
    findings.add(RateFindings.remark(design, findings.json()));
    StaticControl control = design.control();
    if (control == null || slack) {
      WireFindings.add(
          findings,
          design,
          slack || design.network().connections().size() <= SlackReport.MOST_CHANNELS_UNASKED);
    }
    if (control != null) {
      DataSheet.add(findings, design, control);
    }
    if (schedule && control != null) {
      DataSheet.addSchedule(findings, control.timetable());
    } else if (schedule) {
      WordFindings.add(findings, design);
    }
    publish(findings.text(), findings.json(), invocation);
    return ExitCode.DONE;
  }

  @Override
  int finish(Design design, Invocation invocation) {
    List<LoopRate> rates = invocation.passes().timed("loop-rates", design::loopRates);
    var findings = new Findings(LoopReport.analysis(design.top().name(), rates));
    if (rates.isEmpty()) {
      findings.line("'" + design.top().name() + "' has no loop");
    }
    new LoopFindings(design, slack, schedule).add(findings, rates);
    PredictionReport.add(findings, design, rates);
    if (circuit.buffers.fewest || circuit.buffers.budget != null) {
      SizeReport.add(findings, design);
    }
    if (phases.wanted) {
      PhaseReport.add(findings, design.buffers().phases(), phases.cost, List.of());
    }
    Optional<Diagnostic> failure = limit.addTo(findings, design, bench, invocation);
    publish(findings.text(), findings.json(), invocation);
    return exitCode(failure, invocation);
  }
}
