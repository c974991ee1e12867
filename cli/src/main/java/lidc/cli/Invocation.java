package lidc.cli;

import lidc.ir.source.Diagnostic;
import lidc.cli.output.RunReport;
import java.io.PrintStream;
import java.util.List;
import lidc.cli.output.OutputFiles;
import lidc.cli.pipeline.PassRunner;
import lidc.ir.source.Diagnostics;

/** What one run of a command works with. */
record Invocation(
    StandardInput input,
    PrintStream out,
    PrintStream err,
    Diagnostics diagnostics,
    OutputFiles files,
    PassRunner passes,
    List<String> mainArguments,
    Results results) {
  /** Prints a check that failed, which unlike an error in the input does not end the run. */
  void show(Diagnostic failure) {
    err.print(failure.render());
  }

  /** Prints how a run ended. */
  void conclude(RunReport run, String summary) {
    Diagnostic failure = run.failure();
    if (failure == null) {
      err.print(summary);
    } else {
      show(failure);
    }
  }
}
