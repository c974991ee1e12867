package lidc.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Times {@code lidc analyze} on a large marked graph and on one ten times larger, each as a process
 * of its own. The figures are ratios of times from one run, so they compare between machines.
 */
@Command(name = "scaling", description = "Time the analysis of large graphs against Java's start.")
final class ScalingCommand implements Callable<Integer> {
  private static final int GROWTH = 10;
  private static final double MOST_JAVA_STARTS = 40;
  private static final double MOST_SLOWDOWN = 15;
  private static final Duration LIMIT = Duration.ofMinutes(10);

  @Option(names = "--actors", description = "In the smaller graph; default 10000.")
  int actors = 10_000;

  @Option(names = "--runs", description = "Of each process, whose best time counts; default 3.")
  int runs = 3;

  @Option(names = "--seed", description = "Chooses the graphs; default 1.")
  long seed = 1;

  private final PrintStream out;
  private final String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  ScalingCommand(PrintStream out) {
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (actors < 1 || runs < 1) {
      throw new IOException("--actors and --runs must be at least 1");
    }
    try (Scratch scratch = Scratch.create()) {
      double start = seconds(List.of(java, "--version"), scratch);
      out.printf(Locale.ROOT, "java --version: %.3f s%n", start);
      double small = secondsFor(actors, scratch);
      boolean held = report(actors, small, small / start, MOST_JAVA_STARTS, "java --version");
      double large = secondsFor(actors * GROWTH, scratch);
      held &= report(actors * GROWTH, large, large / small, MOST_SLOWDOWN, "the smaller graph");
      return held ? 0 : Outcome.CHECK_FAILED;
    }
  }

  private boolean report(int count, double seconds, double ratio, double most, String base) {
    out.printf(
        Locale.ROOT,
        "%d actors: %.3f s, %.1f times %s (target: at most %.0f)%n",
        count,
        seconds,
        ratio,
        base,
        most);
    return ratio <= most;
  }

  /** lidc gets the options and classes of this JVM, which the same launcher started. */
  private double secondsFor(int count, Scratch scratch) throws IOException, InterruptedException {
    Path graph =
        Files.writeString(scratch.file("graph.xml"), GraphGenerator.markedGraph(count, seed));
    var command = new ArrayList<>(List.of(java));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), "lidc.cli.Main"));
    command.addAll(List.of("analyze", graph.toString()));
    return seconds(command, scratch);
  }

  private double seconds(List<String> command, Scratch scratch)
      throws IOException, InterruptedException {
    long best = Long.MAX_VALUE;
    for (int run = 0; run < runs; run++) {
      long before = System.nanoTime();
      Outcome outcome = Outcome.of(command, scratch, LIMIT);
      best = Math.min(best, System.nanoTime() - before);
      if (!outcome.succeeded()) {
        throw new IOException("a timed run failed: " + outcome.message());
      }
    }
    return best / 1e9;
  }
}
