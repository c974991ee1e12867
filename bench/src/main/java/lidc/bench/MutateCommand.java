package lidc.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import lidc.bench.MutantCheck.Result;
import lidc.bench.MutantCheck.Verdict;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Checks the mutants of a range of seeds, and saves the first of each failure, shrunk. */
@Command(name = "mutate", description = "Give lidc damaged files, which it must take or refuse.")
final class MutateCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FOLDER", description = "Inputs (default: examples and src/test).")
  List<Path> folders = List.of(Path.of("examples"), Path.of("src", "test"));

  @Option(names = "--from", paramLabel = "SEED", description = "The first seed (default 1).")
  long from = 1;

  @Option(names = "--count", paramLabel = "N", description = "How many seeds (default 1000).")
  int count = 1000;

  @Option(
      names = "--kinds",
      paramLabel = "KIND",
      split = ",",
      converter = KindName.class,
      description = "Of c, lid, sdf3, target, profile, cdfg and circuit (default: all).")
  Set<InputKind> kinds = EnumSet.allOf(InputKind.class);

  @Option(names = "--thorough", description = "Run a command on every mutant that is read.")
  boolean thorough;

  @Option(names = "--log", paramLabel = "FILE", description = "Keep verdicts, and go on from them.")
  @Nullable Path logFile;

  @Option(
      names = "--save",
      paramLabel = "FOLDER",
      description = "For failures (default mutation-failures).")
  Path saved = Path.of("mutation-failures");

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "A longer run is a hang (default 60).")
  int seconds = 60;

  @Option(
      names = "--shrink",
      paramLabel = "N",
      description = "The most runs that shrink one failure (default 300).")
  int shrinkingRuns = 300;

  private final Lidc lidc;
  private final PrintStream out;

  /** Reads a kind in lower case. */
  static final class KindName implements CommandLine.ITypeConverter<InputKind> {
    @Override
    public InputKind convert(String word) {
      return Stream.of(InputKind.values())
          .filter(kind -> spell(kind).equals(word))
          .findFirst()
          .orElseThrow(() -> new CommandLine.TypeConversionException("no kind is '" + word + "'"));
    }
  }

  MutateCommand(Lidc lidc, PrintStream out) {
    this.lidc = lidc;
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    var corpus = new MutationCorpus(folders, kinds, lidc);
    String campaign = "mutants of inputs " + corpus.fingerprint() + (thorough ? ", thorough" : "");
    var log = new SeedLog(logFile, campaign);
    var check = new MutantCheck(lidc, Duration.ofSeconds(seconds));
    var causes = new HashSet<String>();
    for (long seed : log.open(from, count)) {
      Mutant mutant = corpus.mutant(seed, thorough);
      Result result = check.run(mutant);
      if (result.verdict().isFailure() && causes.add(result.cause())) {
        save(seed, mutant, result, check);
      }
      log.record(seed, spell(mutant.kind()) + " " + spell(result.verdict()));
      if (result.verdict() == Verdict.HANG) {
        out.println("stopped, as a run that hangs cannot be ended; with --log, run again to go on");
        break;
      }
    }
    return summarise(log.tally(from, count));
  }

  private void save(long seed, Mutant mutant, Result result, MutantCheck check)
      throws IOException, InterruptedException {
    String text =
        Reducer.reduce(
            mutant.text(),
            smaller -> check.run(mutant.with(smaller)).cause().equals(result.cause()),
            result.verdict() == Verdict.HANG ? 0 : Math.max(shrinkingRuns, 0));
    Path folder = saved.resolve("seed" + seed);
    mutant.writeTo(folder.resolve("whole"));
    List<String> command = mutant.with(text).writeTo(folder);
    String heading = command.isEmpty() ? "" : "lidc " + String.join(" ", command) + "\n";
    Files.writeString(folder.resolve("log"), heading + result.log());
    out.println(
        folder.resolve(mutant.name()) + ": " + spell(result.verdict()) + ": " + result.cause());
  }

  private int summarise(Map<String, Long> tally) {
    long all = 0;
    long failed = 0;
    for (InputKind kind : InputKind.values()) {
      for (Verdict verdict : Verdict.values()) {
        String key = spell(kind) + " " + spell(verdict);
        long mutants = tally.getOrDefault(key, 0L);
        all += mutants;
        failed += verdict.isFailure() ? mutants : 0;
        if (mutants > 0) {
          out.printf(Locale.ROOT, "%7d %s%n", mutants, key);
        }
      }
    }
    out.println(all + " mutants, " + failed + " failures");
    return failed == 0 ? 0 : Outcome.CHECK_FAILED;
  }

  private static String spell(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
