package lidc.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import lidc.bench.FuzzCase.Failure;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Checks a range of seeds, and saves each failing program beside its command line. */
@Command(name = "fuzz", description = "Compare lidc with gcc on random programs.")
final class FuzzCommand implements Callable<Integer> {
  private static final String AGREES = "agrees";
  private static final String ENDLESS = "left out: gcc's program does not end soon";
  private static final String REFUSED = "refused: ";
  private static final String FAILED = "FAILED: ";

  /** Of so many mixed seeds, each larger kind of program gets one. */
  private static final int MIXTURE = 199;

  @Option(names = "--from", paramLabel = "SEED", description = "The first seed (default 1).")
  long from = 1;

  @Option(names = "--count", paramLabel = "N", description = "How many seeds (default 100).")
  int count = 100;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "Seeds at a time (default: one for each core).")
  int jobs = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--icarus-every",
      paramLabel = "K",
      description = "Icarus too, if K divides the seed.")
  int icarusEvery;

  @Option(
      names = "--verilator-every",
      paramLabel = "K",
      description = "Verilator too, if K divides the seed.")
  int verilatorEvery;

  @Option(
      names = "--save",
      paramLabel = "FOLDER",
      description = "For failures (default fuzz-failures).")
  Path folder = Path.of("fuzz-failures");

  @Option(
      names = "--log",
      paramLabel = "FILE",
      description = "Record each verdict, and leave out the seeds that the file has.")
  @Nullable Path logFile;

  @Option(
      names = "--reduce",
      paramLabel = "TRIES",
      description = "Shrink each failure to a test case, in at most so many runs.")
  int reductions;

  @Option(
      names = "--whole-language",
      description = "Programs with pointers, structs, floats, calls and goto.")
  boolean wholeLanguage;

  @Option(names = "--loops", description = "Small programs whose loops invite optimisation.")
  boolean loops;

  @Option(
      names = "--mixed",
      description = "Single nests with calls, and now and then each larger kind.")
  boolean mixed;

  @Option(
      names = "--csmith",
      paramLabel = "FOLDER",
      description = "Programs from csmith, whose csmith.h is in this folder.")
  @Nullable Path csmithHeaders;

  @Option(
      names = "--full-size-every",
      paramLabel = "K",
      description = "With --csmith: its default size, if K divides the seed (default 21).")
  int fullEvery = 21;

  private final Lidc lidc;
  private final PrintStream out;

  FuzzCommand(Lidc lidc, PrintStream out) {
    this.lidc = lidc;
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    var log = new SeedLog(logFile, kind());
    List<Callable<Long>> checks =
        LongStream.of(log.open(from, count))
            .<Callable<Long>>mapToObj(
                seed ->
                    () -> {
                      log.record(seed, check(seed));
                      return seed;
                    })
            .toList();
    Jobs.run(checks, jobs, seed -> {});
    Map<String, Long> tally = log.tally(from, count);
    out.println(
        tally.getOrDefault(AGREES, 0L)
            + " of "
            + (count - tally.getOrDefault(ENDLESS, 0L))
            + " programs agree with gcc");
    tally.remove(AGREES);
    tally.forEach((verdict, seeds) -> out.println("  " + seeds + " " + verdict));
    return tally.keySet().stream().anyMatch(verdict -> verdict.startsWith(FAILED))
        ? Outcome.CHECK_FAILED
        : 0;
  }

  private String kind() {
    if (csmithHeaders != null) {
      return "csmith, full size every " + fullEvery;
    }
    return mixed ? "mixed" : loops ? "loops" : wholeLanguage ? "whole language" : "integers";
  }

  private String check(long seed) throws IOException, InterruptedException {
    var simulators = new ArrayList<String>();
    if (icarusEvery > 0 && seed % icarusEvery == 0) {
      simulators.add("icarus");
    }
    if (verilatorEvery > 0 && seed % verilatorEvery == 0) {
      simulators.add("verilator");
    }
    FuzzCase fuzzCase = caseOf(seed);
    Optional<String> expected = Oracle.output(fuzzCase);
    if (expected.isEmpty()) {
      return csmithHeaders == null ? FAILED + "gcc gives no output" : ENDLESS;
    }
    Optional<Failure> found = fuzzCase.check(lidc, simulators, expected.get());
    if (found.isEmpty()) {
      return AGREES;
    }
    Failure failure = found.get();
    save(failure);
    if (reductions > 0) {
      saveReduced(failure, simulators);
    }
    // Only Csmith may write what hardware cannot hold.
    return (csmithHeaders != null && failure.isRefusal() ? REFUSED : FAILED) + failure.kind();
  }

  private FuzzCase caseOf(long seed) throws IOException, InterruptedException {
    if (csmithHeaders != null) {
      return new Csmith(csmithHeaders.toAbsolutePath(), Math.max(1, fullEvery)).caseOf(seed);
    }
    return switch (mixed ? Math.floorMod(seed, MIXTURE) : loops ? 2 : wholeLanguage ? 1 : 0) {
      case 0 -> FuzzCase.of(seed);
      case 1 -> FuzzCase.ofWholeLanguage(seed);
      case 2 -> FuzzCase.ofLoops(seed);
      default -> FuzzCase.ofOneNest(seed);
    };
  }

  private void save(Failure failure) throws IOException {
    FuzzCase fuzzCase = failure.fuzzCase();
    Path source = Files.createDirectories(folder).resolve(fuzzCase.fileName());
    // The command comes last, so that line numbers in messages stay right.
    Files.writeString(source, fuzzCase.program() + "\n// " + failure.command() + "\n");
    Files.writeString(
        folder.resolve("seed" + fuzzCase.seed() + ".log"),
        failure.command() + "\n" + failure.details());
    out.println(source + ": " + failure.reason());
  }

  /** Writes a program and its output, as the folders of test cases hold them. */
  private void saveReduced(Failure failure, List<String> simulators)
      throws IOException, InterruptedException {
    FuzzCase whole = failure.fuzzCase();
    Reducer.Test failsAlike =
        text -> {
          FuzzCase smaller = whole.with(text);
          Optional<String> expected = Oracle.definedOutput(smaller);
          return expected.isPresent()
              && smaller
                  .check(lidc, simulators, expected.get())
                  .filter(other -> other.kind().equals(failure.kind()))
                  .isPresent();
        };
    String text = Reducer.reduce(whole.program(), failsAlike, reductions);
    String stem = "reduced" + whole.seed();
    Files.writeString(folder.resolve(stem + ".c"), text + "\n// " + failure.command() + "\n");
    Files.writeString(folder.resolve(stem + ".out"), Oracle.output(whole.with(text)).orElse(""));
  }
}
