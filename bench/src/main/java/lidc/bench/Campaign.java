package lidc.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import lidc.bench.TrialResult.Verdict;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs trials, and reports a line for each. Only those that pass count towards the mean ratio. */
final class Campaign {
  @Mixin Selection selection = new Selection();

  @Option(
      names = "--predict",
      description = "Use a profile, and compare with the prediction of analyze in place of a peer.")
  boolean predict;

  private static final double CLOSE = 0.05;
  private static final long LEAST_CYCLES_TO_PREDICT = 100;

  private final Lidc lidc;
  private final PrintStream out;

  Campaign(Lidc lidc, PrintStream out) {
    this.lidc = lidc;
    this.out = out;
  }

  boolean includes(String name) {
    return selection.includes(name);
  }

  /** Gives the verdicts that occurred. */
  Set<Verdict> run(List<Trial> all, List<String> simulators, List<String> options)
      throws IOException, InterruptedException {
    List<Trial> trials = all.stream().filter(trial -> includes(trial.name())).toList();
    if (trials.isEmpty()) {
      throw new IOException("no program to run");
    }
    var runner =
        new TrialRunner(
            lidc,
            simulators,
            predict ? Stream.concat(Stream.of("--profile"), options.stream()).toList() : options,
            Duration.ofSeconds(selection.timeout));
    int width = trials.stream().mapToInt(trial -> trial.name().length()).max().orElseThrow();
    String layout = "%-" + width + "s  %-7s %9s %9s %6s  %s";
    print(layout, "file", "result", "cycles", predict ? "predicted" : "peer", "ratio", "");
    List<Callable<TrialResult>> runs =
        trials.stream()
            .<Callable<TrialResult>>map(
                trial ->
                    () -> predict ? runner.withPrediction(runner.run(trial)) : runner.run(trial))
            .toList();
    List<TrialResult> results = Jobs.run(runs, selection.jobs, result -> printRow(layout, result));
    printSummary(results);
    return EnumSet.copyOf(results.stream().map(TrialResult::verdict).toList());
  }

  private void printRow(String layout, TrialResult result) {
    print(
        layout,
        result.trial().name(),
        result.verdict().name().toLowerCase(Locale.ROOT),
        result.verdict() == Verdict.PASS ? result.cycles() : "-",
        result.trial().peerCycles() > 0 ? result.trial().peerCycles() : "-",
        result.hasRatio() ? decimal(result.ratio()) : "-",
        result.message());
  }

  private void printSummary(List<TrialResult> results) {
    out.println();
    print(
        "%d passed, %d refused, %d wrong, %d faulted",
        count(results, Verdict.PASS),
        count(results, Verdict.REFUSED),
        count(results, Verdict.WRONG),
        count(results, Verdict.FAULT));
    results.stream()
        .filter(TrialResult::hasRatio)
        .mapToDouble(result -> Math.log(result.ratio()))
        .average()
        .ifPresent(mean -> out.println("geometric mean of the ratios: " + decimal(Math.exp(mean))));
    if (predict) {
      List<TrialResult> longer =
          results.stream().filter(result -> result.cycles() >= LEAST_CYCLES_TO_PREDICT).toList();
      print(
          "%d of the %d with 100 cycles or more are predicted within 5%%",
          longer.stream().filter(result -> Math.abs(1 / result.ratio() - 1) <= CLOSE).count(),
          longer.size());
    }
  }

  private static long count(List<TrialResult> results, Verdict verdict) {
    return results.stream().filter(result -> result.verdict() == verdict).count();
  }

  private static String decimal(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }

  private void print(String layout, Object... cells) {
    out.println(String.format(Locale.ROOT, layout, cells).stripTrailing());
  }
}
