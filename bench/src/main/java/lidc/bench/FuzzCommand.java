package lidc.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import lidc.bench.FuzzCase.Failure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Checks a range of seeds, and saves each failing program beside its command line. */
@Command(name = "fuzz", description = "Compare lidc with gcc on random programs.")
final class FuzzCommand implements Callable<Integer> {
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
      names = "--whole-language",
      description = "Programs with pointers, structs, floats, calls and goto.")
  boolean wholeLanguage;

  @Option(names = "--loops", description = "Small programs whose loops invite optimisation.")
  boolean loops;

  private final Lidc lidc;
  private final PrintStream out;

  FuzzCommand(Lidc lidc, PrintStream out) {
    this.lidc = lidc;
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<Callable<Optional<Failure>>> checks =
        LongStream.range(from, from + count).mapToObj(this::check).toList();
    List<Optional<Failure>> results =
        Jobs.run(
            checks,
            jobs,
            result -> {
              if (result.isPresent()) {
                save(result.get());
              }
            });
    long passed = results.stream().filter(Optional::isEmpty).count();
    out.println(passed + " of " + results.size() + " programs agree with gcc");
    return passed == results.size() ? 0 : Outcome.CHECK_FAILED;
  }

  private Callable<Optional<Failure>> check(long seed) {
    var simulators = new ArrayList<String>();
    if (icarusEvery > 0 && seed % icarusEvery == 0) {
      simulators.add("icarus");
    }
    if (verilatorEvery > 0 && seed % verilatorEvery == 0) {
      simulators.add("verilator");
    }
    return () -> caseOf(seed).check(lidc, simulators);
  }

  private FuzzCase caseOf(long seed) {
    if (loops) {
      return FuzzCase.ofLoops(seed);
    }
    return wholeLanguage ? FuzzCase.ofWholeLanguage(seed) : FuzzCase.of(seed);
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
}
