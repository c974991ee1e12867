package lidc.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes all figures of one kernel. All but {@code unprofiled} are of the circuit that is built with
 * a profile.
 *
 * @param options for lidc, after the trial's own
 * @param limit for each run
 */
record Survey(Lidc lidc, List<String> options, boolean synthesises, Duration limit) {
  /** What became of one kernel. */
  sealed interface Row {
    Trial trial();
  }

  record Failure(Trial trial, String message) implements Row {}

  /**
   * {@code longPath} is in ns; it is empty unless it passes the period for a reason of lidc's own.
   */
  record Figures(
      Trial trial,
      long cycles,
      long unprofiled,
      long least,
      String cause,
      long luts,
      OptionalDouble longPath)
      implements Row {}

  private record Run(Report report, String messages) {}

  private static final String PROFILE = "--profile";
  private static final String LATENCY = "--latency";
  private static final String VERILOG = "kernel.v";
  private static final Pattern TOO_SHORT =
      Pattern.compile("--latency (\\w+=\\d+) is too short for the period");

  Row of(Trial trial) throws InterruptedException {
    try (Scratch scratch = Scratch.create()) {
      long unprofiled = run(trial, options, scratch, "sim").report().count("/cycles");
      Report analysis = run(trial, options, scratch, "analyze", PROFILE, "--limit").report();
      Run built = compile(trial, options, scratch);
      long luts =
          synthesises
              ? Synthesis.of(
                      "read_verilog " + VERILOG + "; ",
                      "-top " + built.report().text("/module"),
                      scratch,
                      limit)
                  .luts()
              : built.report().count("/area/luts");
      return new Figures(
          trial,
          analysis.count("/limit/circuit_cycles"),
          unprofiled,
          analysis.count("/limit/cycles"),
          Cause.of(analysis),
          luts,
          longPath(trial, options, built, scratch));
    } catch (IOException failure) {
      return new Failure(trial, String.valueOf(failure.getMessage()));
    }
  }

  /** A latency that is too short may hide another long path, so the kernel is built without it. */
  private OptionalDouble longPath(Trial trial, List<String> given, Run built, Scratch scratch)
      throws IOException, InterruptedException {
    double path = built.report().number("/critical_path_ns");
    if (path <= built.report().number("/period_ns")) {
      return OptionalDouble.empty();
    }
    List<String> rest =
        without(
            TOO_SHORT.matcher(built.messages()).results().map(warning -> warning.group(1)).toList(),
            given);
    return rest.equals(given)
        ? OptionalDouble.of(path)
        : longPath(trial, rest, compile(trial, rest, scratch), scratch);
  }

  /** The options, but for some entries of {@code --latency}, such as {@code fmul=2}. */
  static List<String> without(List<String> latencies, List<String> options) {
    var rest = new ArrayList<String>();
    for (Iterator<String> words = options.iterator(); words.hasNext(); ) {
      String word = words.next();
      String option = word.equals(LATENCY) && words.hasNext() ? LATENCY + "=" + words.next() : word;
      if (option.startsWith(LATENCY + "=")) {
        String kept =
            Pattern.compile(",")
                .splitAsStream(option.substring(LATENCY.length() + 1))
                .filter(entry -> !latencies.contains(entry))
                .collect(Collectors.joining(","));
        rest.addAll(kept.isEmpty() ? List.of() : List.of(LATENCY, kept));
      } else {
        rest.add(option);
      }
    }
    return rest;
  }

  private Run compile(Trial trial, List<String> given, Scratch scratch)
      throws IOException, InterruptedException {
    return run(trial, given, scratch, "compile", PROFILE, "-o", scratch.file(VERILOG).toString());
  }

  private Run run(Trial trial, List<String> given, Scratch scratch, String... command)
      throws IOException, InterruptedException {
    Path json = scratch.file("report.json");
    Outcome outcome =
        Outcome.of(
            lidc,
            Stream.of(
                    List.of(command), trial.arguments(), List.of("--json", json.toString()), given)
                .flatMap(List::stream)
                .toList(),
            limit);
    if (!outcome.succeeded()) {
      throw new IOException(outcome.message());
    }
    return new Run(Report.read(json), outcome.err());
  }
}
