package lidc.cli;

import picocli.CommandLine.Mixin;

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

  @Option(names = "--size-buffers", description = "Find few slots that keep the best throughput.")
  boolean sizeBuffers;

  @Option(
      names = "--throughput",
      paramLabel = "RATE",
      description = "Size for this rate instead, such as 1/32; 0 only avoids deadlock.")
  @Nullable String throughput;

  @Option(names = "--exact", description = "Search for the fewest slots; for small graphs.")
  boolean exact;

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
    UsageException.require(
        sizeBuffers || (!exact && throughput == null),
        "--exact and --throughput go with --size-buffers");
    UsageException.require(
        throughput == null || throughput.matches("\\d+(/0*[1-9]\\d*)?"),
        "--throughput takes a whole number or a fraction, such as 1/32");
    UsageException.require(
        isGraph() || !(schedule || sizeBuffers || slack),
        "--schedule, --size-buffers and --slack take an SDF3 graph");
    UsageException.require(
        !isGraph() || throughput == null || circuit.bufferBudget == null,
        "give --throughput or --buffer-budget, not both");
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
    Long budget = circuit.bufferBudget;
    if (sizeBuffers || budget != null || (schedule && report.needsBuffers())) {
      BigFraction goal = goal(best);
      if (budget == null && BigFraction.ZERO.equals(goal)) {
        return failure(
            "no cycle bounds the rate, so there is no best one to size for; give --size-buffers --throughput RATE");
      }
      if (goal != null && goal.compareTo(best) < 0) {
        return failure(
            "no buffers give a throughput of "
                + throughput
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

  /** The period to size for; null if any will do. */
  private @Nullable BigFraction goal(BigFraction best) {
    if (throughput == null) {
      return best;
    }
    String[] parts = (throughput + "/1").split("/", -1);
    var iterations = new BigInteger(parts[0]);
    return iterations.signum() == 0 ? null : new BigFraction(new BigInteger(parts[1]), iterations);
  }

  @Override
  int finish(Design design, Invocation invocation) {
    List<LoopRate> rates = invocation.passes().timed("loop-rates", design::loopRates);
    var findings = new Findings(LoopReport.analysis(design.top().name(), rates));
    if (rates.isEmpty()) {
      findings.line("'" + design.top().name() + "' has no loop");
    }
    rates.forEach(rate -> findings.add(LoopReport.remark(rate)));
    Optional<Diagnostic> failure = limit.addTo(findings, design, bench, invocation);
    publish(findings.text(), findings.json(), invocation);
    return exitCode(failure, invocation);
  }
}
