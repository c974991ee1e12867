package lidc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import lidc.cli.cosim.PortableBench;
import lidc.cli.cosim.Vectors;
import lidc.cli.output.OutputFiles;
import lidc.cli.output.RunReport;
import lidc.cli.pipeline.Design;
import lidc.cli.pipeline.Settings;
import lidc.cli.system.SystemBench;
import lidc.cli.system.SystemDesign;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.ir.system.Clock;
import lidc.sim.bench.NamedRunner;
import lidc.sim.netlist.Watcher;
import lidc.sim.port.ClockedRunner;
import lidc.sim.port.RunSettings;
import lidc.sim.stream.StreamRunner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code compile --testbench}: makes the run of {@code sim}, and writes it as a Verilog bench. */
final class TestbenchOptions {
  @Option(
      names = "--testbench",
      paramLabel = "FILE",
      description = "Run main, and write a self-checking Verilog bench, with its vectors as .vec.")
  @Nullable String file;

  @Mixin final RunOptions outside = new RunOptions();

  void check(boolean isSystem) {
    outside.check(isSystem);
    UsageException.require(
        file != null || outside.isDefault(),
        "--stall, --seed and --iterations go with --testbench");
    UsageException.require(
        file == null || !(file.equals(OutputFiles.STANDARD_OUTPUT) || isDevice(Path.of(file))),
        "--testbench takes a file, since its vectors go beside it");
  }

  private static boolean isDevice(Path path) {
    return Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
  }

  /** The files that it writes. */
  List<String> products() {
    return file == null ? List.of() : List.of(file, PortableBench.vectorsOf(file));
  }

  /** Writes the bench, if one is wanted, and gives the exit code. */
  int write(Design design, String verilog, BenchOptions bench, Invocation invocation) {
    if (file == null) {
      return ExitCode.DONE;
    }
    Settings settings = design.settings();
    RunSettings stalls = outside.settings(settings.memoryLatency(), bench);
    ClockedRunner simulator =
        invocation.passes().timed("compile-simulator", () -> design.simulator(stalls));
    invocation.results().spectators.forEach(spectator -> spectator.accept(simulator));
    var unseen = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
    return record(
        new PortableBench(design.pinout(), settings.reset(), settings.period()),
        verilog,
        vectors -> {
          simulator.watch(vectors);
          return new CheckedRun(design.source(), invocation, unseen)
              .with(
                  List.of(new NamedRunner("the circuit", simulator)),
                  bench.arguments,
                  bench.maxCycles)
              .on("the built-in simulator", simulator.seconds());
        },
        invocation);
  }

  /** The same for a system. */
  int write(SystemDesign design, String verilog, BenchOptions bench, Invocation invocation) {
    if (file == null) {
      return ExitCode.DONE;
    }
    List<Clock> clocks = design.network().clocks();
    UsageException.require(
        clocks.size() <= PortableBench.MOST_CLOCKS,
        "--testbench drives at most " + PortableBench.MOST_CLOCKS + " clocks");
    RunSettings stalls = outside.settings(1, bench);
    var checks = new SystemBench(design, stalls, outside.iterations, invocation.diagnostics());
    StreamRunner simulator =
        invocation.passes().timed("compile-simulator", () -> design.simulator(stalls));
    return record(
        new PortableBench(
            design.ports().pinout(),
            design.settings().reset(),
            clocks.stream().mapToInt(Clock::period).min().orElseThrow()),
        verilog,
        vectors -> {
          simulator.watch(vectors);
          return checks.run(simulator).report();
        },
        invocation);
  }

  private int record(
      PortableBench bench,
      String verilog,
      Function<Watcher, RunReport> run,
      Invocation invocation) {
    OutputFiles files = invocation.files();
    String name = PortableBench.vectorsOf(requireNonNull(file));
    RunReport report;
    try (var vectors =
        new Vectors(bench.ports(), Files.newBufferedWriter(files.reserveProduct(name)))) {
      files.writeProduct(file, bench.text(verilog, name));
      report = run.apply(vectors);
    } catch (IOException e) {
      throw files.failure(name, e);
    } catch (UncheckedIOException e) {
      throw files.failure(name, requireNonNull(e.getCause()));
    }
    invocation.diagnostics().stopIfErrors();
    invocation.results().run = report;
    Diagnostic failure = report.failure();
    if (failure == null) {
      return ExitCode.DONE;
    }
    invocation.show(
        failure.withNote(
            Location.NONE, "in the run for --testbench; sim also shows what it prints"));
    return ExitCode.CHECK_FAILED;
  }
}
