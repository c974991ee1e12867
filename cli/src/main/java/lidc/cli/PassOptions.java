package lidc.cli;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import lidc.cli.pipeline.PassRunner;
import lidc.cli.pipeline.Pipeline;
import lidc.ir.source.Spelling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for looking into the compiler. */
final class PassOptions {
  @Option(
      names = "--print-after",
      paramLabel = "PASS",
      split = ",",
      description = "Print the IR after PASS, or after all, to standard error.")
  Set<String> printAfter = new LinkedHashSet<>();

  @Option(
      names = "--stop-after",
      paramLabel = "PASS",
      description = "Write the IR after PASS in place of the result.")
  @Nullable String stopAfter;

  @Option(
      names = "--skip-pass",
      paramLabel = "PASS",
      split = ",",
      description = "Leave out an optimisation.")
  Set<String> skip = new LinkedHashSet<>();

  @Option(names = "--time-passes", description = "Print the time of each pass.")
  boolean time;

  @Option(names = "--verify-passes", description = "Check the IR after every pass.")
  boolean verify;

  @Option(names = "--debug", description = "Print the stack trace of a fault in lidc.")
  boolean debug;

  PassRunner.Controls controls(boolean alwaysVerify) {
    printAfter.stream()
        .filter(name -> !name.equals(PassRunner.ALL))
        .forEach(name -> requireAmong("--print-after", name, Pipeline.passNames()));
    if (stopAfter != null) {
      requireAmong("--stop-after", stopAfter, Pipeline.passNames());
    }
    skip.forEach(name -> requireAmong("--skip-pass", name, Pipeline.optionalPassNames()));
    return new PassRunner.Controls(printAfter, stopAfter, skip, time, verify || alwaysVerify);
  }

  private static void requireAmong(String option, String name, Collection<String> names) {
    UsageException.require(
        names.contains(name),
        option
            + " does not take '"
            + name
            + "'; choose from: "
            + String.join(", ", names)
            + Spelling.hint(name, names));
  }
}
