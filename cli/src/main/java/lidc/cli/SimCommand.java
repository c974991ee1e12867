package lidc.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import lidc.cli.output.OutputFiles;
import lidc.cli.output.RunReport;
import lidc.cli.pipeline.Design;
import lidc.sim.bench.NamedRunner;
import lidc.sim.call.KernelRunner;
import lidc.sim.cdfg.KernelInterpreter;
import lidc.sim.port.CircuitRunner;
import lidc.sim.port.RunSettings;
import lidc.sim.token.TokenInterpreter;
import lidc.verilog.print.ResetStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code lidc sim}. */
@Command(
    description =
        "Run main, with each call of the top function on the built-in simulator, and check the results.",
    footer = "%nArguments after -- go to main.")
class SimCommand extends CircuitCommand {

  @Option(
      names = "--stall",
      paramLabel = "P",
      description = "Stall each outside handshake with probability P.")
  double stall;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of stalls and unpromised inputs (default: 1).")
  long seed = 1;

  @Option(names = "--vcd", paramLabel = "FILE", description = "Write a waveform.")
  @Nullable String vcd;

  @Option(
      names = "--check-chain",
      description =
          "Also verify every pass, and check each call on the interpreters of the optimised CDFG and of the handshake circuit.")
  boolean checkChain;

  @Override
  void checkUsage() {
    UsageException.require(
        stall >= 0 && stall < 1, "--stall takes a probability from 0 up to, but not, 1");
    UsageException.require(!OutputFiles.STANDARD_OUTPUT.equals(vcd), "--vcd takes a file");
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
    var settings = new RunSettings(design.settings().memoryLatency(), stall, seed, bench.maxCycles);
    Path waveform = vcd == null ? null : invocation.files().reserve(vcd);
    CircuitRunner simulator =
        invocation.passes().timed("compile-simulator", () -> design.simulator(settings));
    var run =
        new CheckedRun(
            design.source(),
            invocation,
            OutputFiles.STANDARD_OUTPUT.equals(json) ? invocation.err() : invocation.out());
    RunReport report;
    try (Writer writer = waveform == null ? null : Files.newBufferedWriter(waveform)) {
      report = simulate(design, run, simulator, settings, writer);
    } catch (IOException e) {
      throw invocation.files().failure(String.valueOf(vcd), e);
    } catch (UncheckedIOException e) {
      throw invocation.files().failure(String.valueOf(vcd), requireNonNull(e.getCause()));
    }
    invocation.diagnostics().stopIfErrors();
    invocation.err().print(report.summary());
    if (json != null) {
      invocation.files().write(json, report.json().print());
    }
    return report.failure() == null ? ExitCode.DONE : ExitCode.CHECK_FAILED;
  }

  RunReport simulate(
      Design design,
      CheckedRun run,
      CircuitRunner simulator,
      RunSettings settings,
      @Nullable Writer waveform) {
    if (waveform != null) {
      simulator.writeWaveform(waveform, design.settings().reset() == ResetStyle.ASYNC_LOW);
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
          new NamedRunner("the token interpreter", new TokenInterpreter(design.circuit(), seed)));
    }
    runners.add(new NamedRunner("the circuit", circuit));
    return run.with(runners, bench.arguments, bench.maxCycles);
  }
}
