package lidc.cli;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import lidc.cli.output.Json;
import lidc.cli.output.OutputFiles;
import lidc.cli.output.RunReport;
import lidc.cli.pipeline.Design;
import lidc.cli.system.SystemBench;
import lidc.cli.system.SystemDesign;
import lidc.cli.system.SystemRun;
import lidc.sim.bench.NamedRunner;
import lidc.sim.bus.BusRunner;
import lidc.sim.call.KernelRunner;
import lidc.sim.cdfg.KernelInterpreter;
import lidc.sim.port.ClockedRunner;
import lidc.sim.port.RunSettings;
import lidc.sim.stream.StreamRunner;
import lidc.sim.token.TokenInterpreter;
import lidc.sim.trace.TraceWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lidc sim}. */
@Command(
    description =
        "Run main, with each call of the top function on the built-in simulator, and check the results.",
    footer = "%nArguments after -- go to main.")
class SimCommand extends CircuitCommand {

  @Mixin final RunOptions world = new RunOptions();
  @Mixin final WaveformOptions vcd = new WaveformOptions();
  @Mixin final TraceOptions trace = new TraceOptions();
  @Mixin final ResetOptions resets = new ResetOptions();

  @Option(
      names = "--bus-trace",
      paramLabel = "FILE",
      description = "With --interface axi or esp: write a line for each event on the bus.")
  @Nullable String busTrace;

  @Option(
      names = "--check-chain",
      description =
          "Also verify every pass, and check each call on the interpreters of the optimised CDFG and of the handshake circuit.")
  boolean checkChain;

  @Mixin final AreaOptions area = new AreaOptions();

  private @Nullable TraceWriter tracing;

  @Override
  void checkUsage() {
    world.check(isSystem());
    vcd.check();
    trace.check(circuit.bus.options().hasBus());
    resets.check(isSystem());
    UsageException.require(
        busTrace == null
            || (circuit.bus.options().hasBus() && !OutputFiles.STANDARD_OUTPUT.equals(busTrace)),
        "--bus-trace takes a file, and --interface axi or esp");
  }

  @Override
  final boolean runsMain() {
    return true;
  }

  @Override
  final boolean verifiesPasses() {
    return checkChain;
  }

  @Override
  final int finish(Design design, Invocation invocation) {
    RunSettings settings = world.settings(design.settings().memoryLatency(), bench);
    ClockedRunner simulator =
        invocation.passes().timed("compile-simulator", () -> design.simulator(settings));
    invocation.results().spectators.forEach(spectator -> spectator.accept(simulator));
    var run =
        new CheckedRun(
            design.source(),
            invocation,
            OutputFiles.STANDARD_OUTPUT.equals(json) ? invocation.err() : invocation.out());
    OutputFiles files = invocation.files();
    RunReport report =
        files.stream(
            trace.file != null ? trace.file : busTrace,
            out -> {
              if (out != null && simulator instanceof BusRunner bus) {
                bus.traceTo(out);
              } else if (out != null) {
                tracing = trace.start(design, simulator.simulator(), out);
                simulator.watch(tracing);
              }
              return files.stream(
                  vcd.file, waveform -> simulate(design, run, simulator, settings, waveform));
            });
    invocation.diagnostics().stopIfErrors();
    invocation.results().run = report;
    invocation.conclude(report, report.summary());
    Json document = report.json();
    if (area.wanted) {
      document.with("area", area.report(design.module(), design.settings().target(), invocation));
    }
    invocation.results().document = document;
    return report.failure() == null ? ExitCode.DONE : ExitCode.CHECK_FAILED;
  }

  @Override
  final int finish(SystemDesign design, Invocation invocation) {
    RunSettings settings = world.settings(1, bench);
    var checks = new SystemBench(design, settings, world.iterations, invocation.diagnostics());
    StreamRunner simulator =
        invocation.passes().timed("compile-simulator", () -> design.simulator(settings));
    html.watch(design, simulator);
    SystemRun run =
        invocation.files().stream(
            trace.file,
            out -> {
              if (out != null) {
                simulator.watch(trace.start(design, simulator.simulator(), out));
              }
              return invocation.files().stream(
                  vcd.file, waveform -> simulate(design, checks, simulator, waveform));
            });
    run.printStreams(
        OutputFiles.STANDARD_OUTPUT.equals(json) ? invocation.err() : invocation.out());
    invocation.results().run = run.report();
    invocation.conclude(run.report(), run.summary());
    Json document = run.json();
    if (area.wanted) {
      document.with(
          "area", area.report(design.netlist().module(), design.settings().target(), invocation));
    }
    invocation.results().document = document;
    return run.report().failure() == null ? ExitCode.DONE : ExitCode.CHECK_FAILED;
  }

  SystemRun simulate(
      SystemDesign design, SystemBench checks, StreamRunner simulator, @Nullable Writer waveform)
      throws IOException {
    if (waveform != null) {
      simulator.watch(vcd.start(simulator.simulator(), waveform, design.settings().reset()));
    }
    return checks.run(simulator);
  }

  RunReport simulate(
      Design design,
      CheckedRun run,
      ClockedRunner simulator,
      RunSettings settings,
      @Nullable Writer waveform)
      throws IOException {
    if (waveform != null) {
      simulator.watch(vcd.start(simulator.simulator(), waveform, design.settings().reset()));
    }
    return check(design, run, simulator).on("the built-in simulator", simulator.seconds());
  }

  /** Runs the test bench with {@code circuit} as the last link of the chain. */
  final RunReport check(Design design, CheckedRun run, KernelRunner circuit) {
    var runners = new ArrayList<NamedRunner>();
    if (checkChain) {
      runners.add(
          new NamedRunner(
              "the optimised CDFG", new KernelInterpreter(design.kernel(), bench.maxCycles)));
      runners.add(
          new NamedRunner(
              "the token interpreter", new TokenInterpreter(design.circuit(), world.seed)));
    }
    runners.addAll(html.runners(design, bench.maxCycles));
    runners.addAll(
        resets.runners(design, world.settings(design.settings().memoryLatency(), bench)));
    runners.add(
        new NamedRunner(
            "the circuit",
            tracing == null
                ? circuit
                : tracing.notingChanges(circuit, design.ports().signature())));
    return run.with(runners, bench.arguments, bench.maxCycles);
  }
}
