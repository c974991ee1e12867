package lidc.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import lidc.cli.output.OutputFiles;
import lidc.cli.output.RunReport;
import lidc.cli.pipeline.PassRunner;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;

/** What one run of a command works with. */
record Invocation(
    StandardInput input,
    Terminal terminal,
    Diagnostics diagnostics,
    OutputFiles files,
    PassRunner passes,
    List<String> mainArguments,
    Results results) {
  Invocation reportingTo(Diagnostics others) {
    return new Invocation(input, terminal, others, files, passes, mainArguments, results);
  }

  PrintStream out() {
    return terminal.out();
  }

  PrintStream err() {
    return terminal.err();
  }

  /** Names inputs of the run: the dependency file lists them, and no output may replace them. */
  void hasRead(Collection<Path> inputs) {
    synchronized (results) {
      files.protect(inputs.stream().filter(input -> !results.filesRead.contains(input)).toList());
      results.filesRead.addAll(inputs);
    }
  }

  /** Prints a check that failed, which unlike an error in the input does not end the run. */
  void show(Diagnostic failure) {
    terminal.show(failure);
  }

  /** Prints how a run ended. */
  void conclude(RunReport run, String summary) {
    Diagnostic failure = run.failure();
    if (failure == null) {
      err().print(summary);
    } else {
      show(failure);
    }
  }
}
