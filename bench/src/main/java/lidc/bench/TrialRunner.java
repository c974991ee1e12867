package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Runs a trial in {@code sim} and then in each outside simulator. All must give the same output and
 * the same cycles.
 *
 * @param options for lidc, after the trial's own
 * @param limit for each run
 */
record TrialRunner(Lidc lidc, List<String> simulators, List<String> options, Duration limit) {
  private static final String JSON = "result.json";

  TrialResult run(Trial trial) throws IOException, InterruptedException {
    try (Scratch scratch = Scratch.create()) {
      Outcome inside = run(trial, List.of("sim"), scratch);
      if (!inside.succeeded()) {
        return TrialResult.failed(trial, inside);
      }
      Path expected = trial.expected();
      if (expected != null
          && !inside.out().equals(new String(Files.readAllBytes(expected), UTF_8))) {
        return TrialResult.wrong(trial, "the output differs from " + expected.getFileName());
      }
      long cycles = number(scratch.file(JSON), "cycles");
      for (String simulator : simulators) {
        Outcome outside = run(trial, List.of("cosim", "--simulator", simulator), scratch);
        if (!outside.succeeded()) {
          return TrialResult.failed(trial, outside);
        }
        if (!outside.out().equals(inside.out())) {
          return TrialResult.wrong(trial, "the output differs between sim and " + simulator);
        }
        if (number(scratch.file(JSON), "cycles") != cycles) {
          return TrialResult.wrong(trial, "the cycles differ between sim and " + simulator);
        }
      }
      return new TrialResult(trial, TrialResult.Verdict.PASS, cycles, "");
    }
  }

  /** Gives a trial that has passed the cycles that {@code analyze} predicts as its peer's. */
  TrialResult withPrediction(TrialResult result) throws IOException, InterruptedException {
    if (result.verdict() != TrialResult.Verdict.PASS) {
      return result;
    }
    Trial trial = result.trial();
    try (Scratch scratch = Scratch.create()) {
      Outcome analysis = run(trial, List.of("analyze"), scratch);
      if (!analysis.succeeded()) {
        return TrialResult.failed(trial, analysis);
      }
      long predicted = number(scratch.file(JSON), "predicted_cycles");
      return new TrialResult(
          new Trial(
              trial.name(), trial.arguments(), trial.expected(), predicted, trial.dataFiles()),
          result.verdict(),
          result.cycles(),
          "");
    }
  }

  private Outcome run(Trial trial, List<String> command, Scratch scratch)
      throws IOException, InterruptedException {
    Files.deleteIfExists(scratch.file(JSON));
    var arguments = new ArrayList<>(command);
    arguments.addAll(trial.arguments());
    arguments.addAll(List.of("--json", scratch.file(JSON).toAbsolutePath().toString()));
    arguments.addAll(options);
    if (trial.dataFiles().isEmpty()) {
      return Outcome.of(lidc, arguments, limit);
    }
    arguments.add("--");
    arguments.addAll(trial.dataFiles());
    arguments.addAll(0, newProcess());
    return Outcome.of(
        new ProcessBuilder(arguments).directory(scratch.folder().toFile()), scratch, limit);
  }

  /** Only a process of its own can have another working folder. */
  private static List<String> newProcess() {
    String classPath =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .map(entry -> new File(entry).getAbsolutePath())
            .collect(joining(File.pathSeparator));
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    return List.of(java.toString(), "-XX:+UseSerialGC", "-cp", classPath, "lidc.cli.Main");
  }

  private static long number(Path json, String key) throws IOException {
    return Report.read(json).count("/" + key);
  }
}
