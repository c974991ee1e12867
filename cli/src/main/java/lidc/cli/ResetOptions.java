package lidc.cli;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import lidc.cli.pipeline.Design;
import lidc.sim.bench.NamedRunner;
import lidc.sim.port.ResetTrials;
import lidc.sim.port.RunSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Runs in which a reset cuts the first call short. */
final class ResetOptions {
  private static final Pattern RANGE = Pattern.compile("([1-9]\\d{0,17})(?::(\\d{1,18}))?");
  private static final int MOST_CYCLES = 1000;

  @Option(
      names = "--reset-at",
      paramLabel = "FIRST[:LAST]",
      description = "For each of these cycles, also check a circuit that was reset in it.")
  @Nullable String cycles;

  private long first;
  private long last = -1;

  void check(boolean isSystem) {
    if (cycles == null) {
      return;
    }
    Matcher range = RANGE.matcher(cycles);
    UsageException.require(
        range.matches() && !isSystem,
        "--reset-at takes C, and a cycle from 1 or a range such as 1:50");
    first = Long.parseLong(range.group(1));
    last = range.group(2) == null ? first : Long.parseLong(range.group(2));
    UsageException.require(
        last >= first && last - first < MOST_CYCLES,
        "--reset-at takes from 1 to " + MOST_CYCLES + " cycles");
  }

  List<NamedRunner> runners(Design design, RunSettings settings) {
    var trials = new ResetTrials(() -> design.simulator(settings), first, last);
    return LongStream.rangeClosed(first, last)
        .mapToObj(
            cycle ->
                new NamedRunner(
                    "the circuit after a reset in cycle " + cycle, trials.resetIn(cycle)))
        .toList();
  }
}
