package lidc.cli;

import java.util.Locale;
import java.util.Optional;
import lidc.cli.check.Check;
import lidc.cli.output.Json;
import lidc.cli.output.OutputFiles;
import lidc.cli.system.SystemPipeline;
import lidc.frontend.sdf.Sdf3Reader;
import lidc.frontend.text.TextFile;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/** A command that takes C, a system or an SDF3 graph, and prints what it finds. */
abstract class AnalysisCommand extends CircuitCommand {
  private static final int LARGEST_GRAPH_FILE = 128 << 20;

  abstract void checkOptions();

  /** Does the command's work on a graph, and gives the check that failed, if one did. */
  abstract Optional<Diagnostic> finish(DataflowGraph graph, Invocation invocation);

  @Override
  final void checkUsage() {
    UsageException.require(
        !isGraph() || !(profile.runsMain() || profile.use != null || circuit.buffers.phase != null),
        "a graph has no profile and no phases");
    UsageException.require(
        !isGraph() || (sources.files.size() == 1 && dot == null),
        "a graph is analysed by itself, and without --dot");
    checkOptions();
  }

  @Override
  boolean buildsOneCircuit() {
    return !isGraph();
  }

  final boolean isGraph() {
    return sources.files.stream()
        .anyMatch(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".xml"));
  }

  final Location graphFile() {
    return Location.ofFile(sources.files.get(0).toString());
  }

  @Override
  final int execute(Invocation invocation) {
    if (!isGraph()) {
      return super.execute(invocation);
    }
    Diagnostics diagnostics = invocation.diagnostics();
    TextFile file =
        TextFile.read(sources.files.get(0), graphFile(), LARGEST_GRAPH_FILE, diagnostics);
    invocation.files().protect(sources.files);
    try {
      return exitCode(finish(Sdf3Reader.read(file, diagnostics), invocation), invocation);
    } catch (ArithmeticException e) {
      throw diagnostics.fatal(
          graphFile(), "this graph is too large to solve exactly: " + e.getMessage());
    }
  }

  @Override
  final int finish(SystemPipeline.Deadlock dead, Invocation invocation) {
    html.show(dead);
    publish("", dead.document(), invocation);
    return exitCode(Optional.of(dead.diagnostic()), invocation);
  }

  /** Prints the check that failed, if one did. */
  static int exitCode(Optional<Diagnostic> failure, Invocation invocation) {
    failure.ifPresent(invocation::show);
    invocation.results().checks.add(Check.of("checks", "analysis", "", failure.stream().toList()));
    return failure.isEmpty() ? ExitCode.DONE : ExitCode.CHECK_FAILED;
  }

  final void publish(String text, Json document, Invocation invocation) {
    (OutputFiles.STANDARD_OUTPUT.equals(json) ? invocation.err() : invocation.out()).print(text);
    invocation.results().document = document;
  }
}
