package lidc.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import lidc.cli.output.RunReport;
import lidc.cli.pipeline.Optimised;
import lidc.frontend.text.TextFile;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Program;
import lidc.ir.depend.Claim;
import lidc.ir.kernel.KernelExtractor;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.structure.Restructure;
import lidc.sim.bench.NamedRunner;
import lidc.sim.bench.TestBench;
import lidc.sim.call.CheckFailedException;
import lidc.sim.cdfg.ClaimChecker;
import lidc.sim.cdfg.KernelInterpreter;
import lidc.sim.libc.Console;
import lidc.sim.port.ClockedRunner;
import org.jspecify.annotations.Nullable;

/**
 * Runs the test bench of a design: its {@code main}, or one call with given arguments.
 *
 * @param programOutput where the C program's standard output goes
 */
record CheckedRun(Optimised design, Invocation invocation, PrintStream programOutput) {
  RunReport with(List<NamedRunner> runners, List<String> arguments, long maxCycles) {
    Diagnostics diagnostics = invocation.diagnostics();
    var console =
        new Console(
            invocation.input().open(),
            programOutput,
            invocation.err(),
            Path.of(""),
            file -> invocation.hasRead(List.of(file)));
    var bench =
        new TestBench(
            design.program(),
            design.top(),
            design.kernel().signature(),
            Stream.concat(claimChecker(maxCycles).stream(), runners.stream()).toList(),
            console,
            diagnostics);
    checkUsage(design.program(), arguments, invocation);
    bench.limitCycles(maxCycles);
    if (design.settings().extraction().guardWrites()) {
      bench.guardWrites();
    }
    if (design.settings().fastMath()) {
      bench.useReference(new KernelInterpreter(design.kernel(), maxCycles));
    }
    Optional<ClockedRunner> circuit =
        runners.stream()
            .map(named -> named.runner().inner())
            .filter(ClockedRunner.class::isInstance)
            .map(ClockedRunner.class::cast)
            .findFirst();
    Diagnostic failure = null;
    try {
      if (bench.hasMain()) {
        failure = runMain(bench);
      } else {
        bench.runWithArguments(arguments, this::argumentFile);
      }
      circuit.ifPresent(ClockedRunner::finish);
    } catch (CheckFailedException e) {
      failure = e.diagnostic();
    }
    programOutput.flush();
    return new RunReport(
        design.top().name(),
        bench.cycles(),
        failure,
        "",
        0,
        circuit.map(ClockedRunner::elapsed).orElse(OptionalLong.empty()));
  }

  private String argumentFile(String name) {
    String text = TextFile.read(name, invocation.diagnostics()).text();
    invocation.hasRead(List.of(Path.of(name)));
    return text;
  }

  /** Rejects arguments of a kind that the program's test bench cannot take. */
  static void checkUsage(Program program, List<String> arguments, Invocation invocation) {
    boolean hasMain = program.definition("main").isPresent();
    UsageException.require(
        arguments.isEmpty() || !hasMain,
        "--arg is for a program without a main; arguments of main follow --");
    UsageException.require(
        invocation.mainArguments().isEmpty() || hasMain,
        "there is no main to take what follows --; use --arg");
  }

  /** A claim is about the accesses as they are written, which optimisation adds to and moves. */
  private Optional<NamedRunner> claimChecker(long maxCycles) {
    if (Claim.of(design.kernel()).isEmpty() || design.settings().fastMath()) {
      return Optional.empty();
    }
    Kernel written =
        KernelExtractor.extract(
            design.program(), design.top(), design.settings().extraction(), new Diagnostics());
    written.functions().forEach(new Restructure()::run);
    var interpreter = new KernelInterpreter(written, maxCycles);
    interpreter.observe(new ClaimChecker(written));
    return Optional.of(new NamedRunner("the CDFG before optimisation", interpreter));
  }

  private @Nullable Diagnostic runMain(TestBench bench) {
    int exitCode =
        bench.runMain(
            Stream.concat(Stream.of(design.top().name()), invocation.mainArguments().stream())
                .toList());
    Location main = design.program().definition("main").orElseThrow().location();
    return exitCode == 0 ? null : Diagnostic.error(main, "'main' returned " + exitCode);
  }
}
