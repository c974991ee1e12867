package lidc.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options of a run of the test bench, which {@code --profile} makes on any command. */
final class BenchOptions {
  @Option(
      names = "--arg",
      paramLabel = "NAME=VALUE",
      description = "Without a main: an argument, a list, or @FILE.")
  List<String> arguments = new ArrayList<>();

  @Option(
      names = "--max-cycles",
      paramLabel = "N",
      description = "Fail a run that takes more than N cycles.")
  long maxCycles = Long.MAX_VALUE;
}
