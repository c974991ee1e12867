package lidc.cli;

import java.util.List;
import java.util.Optional;
import lidc.cli.output.Findings;
import lidc.cli.output.LimitReport;
import lidc.cli.output.RunReport;
import lidc.cli.pipeline.Design;
import lidc.cli.pipeline.OperatorSpeeds;
import lidc.cli.profile.StallReport;
import lidc.ir.profile.KernelSites;
import lidc.ir.source.Diagnostic;
import lidc.sim.bench.NamedRunner;
import lidc.sim.cdfg.KernelInterpreter;
import lidc.sim.limit.IdealCircuit;
import lidc.sim.port.ClockedRunner;
import lidc.sim.port.RunSettings;
import lidc.sim.profile.Profiler;
import picocli.CommandLine.Option;

/** {@code analyze --limit}: runs the test bench on an ideal circuit and on the real one. */
final class LimitOptions {
  private static final long SEED = 1;

  @Option(
      names = "--limit",
      description =
          "Run main, and give its parallelism and the least cycles that dependences and ports allow.")
  boolean wanted;

  /** Adds the limit, if it is wanted and the run passes; else gives the check that failed. */
  Optional<Diagnostic> addTo(
      Findings findings, Design design, BenchOptions bench, Invocation invocation) {
    if (!wanted) {
      return Optional.empty();
    }
    var ideal = new IdealCircuit(design.kernel(), new OperatorSpeeds(design.settings()));
    var profiler = new Profiler(new KernelSites(design.kernel()));
    var counted = new KernelInterpreter(design.kernel(), bench.maxCycles);
    counted.observe(profiler);
    var outside = new RunSettings(design.settings().memoryLatency(), 0, SEED, bench.maxCycles);
    ClockedRunner circuit =
        invocation.passes().timed("compile-simulator", () -> design.simulator(outside));
    RunReport run =
        new CheckedRun(design.source(), invocation, invocation.err())
            .with(
                List.of(
                    new NamedRunner("the optimised CDFG", counted),
                    new NamedRunner("the ideal circuit", ideal),
                    new NamedRunner("the circuit", circuit)),
                bench.arguments,
                bench.maxCycles);
    invocation.diagnostics().stopIfErrors();
    if (run.failure() == null) {
      new LimitReport(
              ideal.limit(), design.top().location(), run.cycles().size(), run.totalCycles())
          .addTo(findings);
      StallReport.add(findings, design, profiler, run.cycles().size(), run.totalCycles());
    }
    return Optional.ofNullable(run.failure());
  }
}
