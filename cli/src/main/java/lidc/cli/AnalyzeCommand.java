package lidc.cli;

import lidc.cli.pipeline.BufferGoal;
import picocli.CommandLine.Mixin;
import lidc.cli.profile.PhaseReport;
import lidc.cli.profile.PredictionReport;
import lidc.cli.profile.SizeReport;

import lidc.cli.output.Findings;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lidc.analysis.dataflow.BufferSizing;
import lidc.analysis.rate.LoopRate;
import lidc.cli.graph.GraphReport;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.cli.pipeline.Design;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.source.Diagnostic;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lidc analyze}. */
@Command(
    description =
        "Give the throughput of the loops of a C function, or of an SDF3 graph (FILE.xml).")
final class AnalyzeCommand extends AnalysisCommand {
  @Option(
      names = "--schedule",
      description = "Give each actor's periodic word, and each channel's peak occupancy.")
  boolean schedule;

  @Mixin final PhaseOptions phases = new PhaseOptions();

  @Option(names = "--slack", description = "Give each channel's slack, also in a large graph.")
  boolean slack;

  @Mixin final LimitOptions limit = new LimitOptions();

  @Override
  boolean runsMain() {
    return limit.wanted;
  }

  @Override
  void checkOptions() {
    UsageException.require(!isGraph() || !limit.wanted, "--limit takes C");
    BufferGoal goal = circuit.buffers.goal();
    UsageException.require(
        !goal.exact() || goal.fewest() || goal.budget() != null || phases.wanted, "--exact goes with --size-buffers or --buffer-budget");
    UsageException.require(isGraph() || !(schedule || slack), "--schedule and --slack take an SDF3 graph");
    UsageException.require(!isGraph() || !phases.wanted, "a graph has no phases");
    phases.check(circuit.buffers);
  }

  @Override
  Optional<Diagnostic> finish(DataflowGraph graph, Invocation invocation) {
    var report = new GraphReport(graph, invocation.diagnostics());
    BigFraction best = report.period().orElse(null);
    if (best != null && (slack || graph.fifos().size() <= GraphReport.MOST_CHANNELS_FOR_SLACK)) {
      report.addSlack();
    }
    Optional<Diagnostic> failure =
        best == null ? Optional.of(report.deadlock()) : extend(report, best);
    publish(report.text(), report.json(), invocation);
    return failure;
  }

  /** Adds the buffers and the schedule, and gives the check that failed, if one did. */
  private Optional<Diagnostic> extend(GraphReport report, BigFraction best) {
    Map<Integer, Long> slots = Map.of();
    BufferGoal wanted = circuit.buffers.goal();
    Long budget = wanted.budget();
    boolean exact = wanted.exact();
    if (wanted.fewest() || budget != null || (schedule && report.needsBuffers())) {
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
          budget == null ? report.sizeFor(goal, exact) : report.sizeWithin(budget, exact);
      if (budget != null && sizing.total() > budget) {
        return failure(
            "--buffer-budget "
                + budget
                + " is too small; the least that works is "
                + sizing.total());
      }
      report.addBuffers(sizing, exact);
      slots = sizing.slots();
    }
    if (schedule) {
      report.addSchedule(slots);
    }
    return Optional.empty();
  }

  private Optional<Diagnostic> failure(String message) {
    return Optional.of(Diagnostic.error(graphFile(), message));
  }

  @Override
  int finish(Design design, Invocation invocation) {
    List<LoopRate> rates = invocation.passes().timed("loop-rates", design::loopRates);
    var findings = new Findings(LoopReport.analysis(design.top().name(), rates));
    if (rates.isEmpty()) {
      findings.line("'" + design.top().name() + "' has no loop");
    }
    rates.forEach(rate -> findings.add(LoopReport.remark(rate)));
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
