package lidc.bench;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs each kernel of a peer's table. Only kernels that pass count towards the mean ratio. */
@Command(name = "suite", description = "Run a suite, and compare its cycles with a peer's.")
final class SuiteCommand implements Callable<Integer> {
  private enum Verdict {
    PASS,
    FAIL,
    REFUSED
  }

  private record Result(PeerRow row, Verdict verdict, long cycles, String message) {
    boolean hasRatio() {
      return verdict == Verdict.PASS && cycles > 0 && row.cycles() > 0;
    }

    double ratio() {
      return (double) cycles / (double) row.cycles();
    }
  }

  @Parameters(index = "0", paramLabel = "FOLDER", description = "The suite's folder.")
  Path folder = Path.of("");

  @Parameters(index = "1", paramLabel = "PEER.csv", description = "Columns file, top and cycles.")
  Path peer = Path.of("");

  @Parameters(index = "2..*", paramLabel = "OPTION", description = "After --: options for lidc.")
  List<String> options = new ArrayList<>();

  @Option(names = "--cosim", paramLabel = "icarus|verilator", description = "Run the Verilog.")
  @Nullable String simulator;

  @Option(names = "--only", paramLabel = "REGEX", description = "Only files with a match.")
  Pattern only = Pattern.compile("");

  @Option(names = "--jobs", paramLabel = "N", description = "Kernels at a time (default 1).")
  int jobs = 1;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "For each kernel (default 600).")
  int timeout = 600;

  private final Lidc lidc;
  private final PrintStream out;

  SuiteCommand(Lidc lidc, PrintStream out) {
    this.lidc = lidc;
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<PeerRow> rows =
        PeerRow.read(peer).stream().filter(row -> only.matcher(row.file()).find()).toList();
    if (rows.isEmpty()) {
      throw new IOException(peer + ": no row to run");
    }
    for (PeerRow row : rows) {
      if (!Files.isRegularFile(folder.resolve(row.file()))) {
        throw new IOException(folder + " has no file " + row.file());
      }
    }
    int width = rows.stream().mapToInt(row -> row.file().length()).max().orElseThrow();
    String layout = "%-" + width + "s  %-7s %9s %9s %6s  %s";
    print(layout, "file", "result", "cycles", "peer", "ratio", "");
    List<Callable<Result>> runs =
        rows.stream().<Callable<Result>>map(row -> () -> run(row)).toList();
    List<Result> results = Jobs.run(runs, jobs, result -> printRow(layout, result));
    printSummary(results);
    return count(results, Verdict.FAIL) == 0 ? 0 : Outcome.CHECK_FAILED;
  }

  private Result run(PeerRow row) throws IOException, InterruptedException {
    try (Scratch scratch = Scratch.create()) {
      Path json = scratch.file("result.json");
      var arguments =
          new ArrayList<>(
              simulator == null ? List.of("sim") : List.of("cosim", "--simulator", simulator));
      arguments.add(folder.resolve(row.file()).toString());
      arguments.addAll(List.of("--top", row.top(), "--json", json.toString()));
      arguments.addAll(options);
      Outcome outcome = Outcome.of(lidc, arguments, Duration.ofSeconds(timeout));
      if (outcome.succeeded()) {
        return new Result(row, Verdict.PASS, cycles(json), "");
      }
      return outcome.exitCode() == Outcome.REFUSED
          ? new Result(row, Verdict.REFUSED, 0, outcome.message())
          : new Result(
              row, Verdict.FAIL, 0, "exit code " + outcome.exitCode() + ": " + outcome.message());
    }
  }

  private static long cycles(Path json) throws IOException {
    try (JsonParser parser = new JsonFactory().createParser(json.toFile())) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        parser.nextToken();
        if (parser.currentName().equals("cycles")) {
          return parser.getLongValue();
        }
        parser.skipChildren();
      }
    }
    throw new IOException("lidc's JSON has no key 'cycles'");
  }

  private void printRow(String layout, Result result) {
    print(
        layout,
        result.row().file(),
        result.verdict().name().toLowerCase(Locale.ROOT),
        result.verdict() == Verdict.PASS ? result.cycles() : "-",
        result.row().cycles() > 0 ? result.row().cycles() : "-",
        result.hasRatio() ? decimal(result.ratio()) : "-",
        result.message());
  }

  private void printSummary(List<Result> results) {
    out.println();
    out.println(
        count(results, Verdict.PASS)
            + " passed, "
            + count(results, Verdict.FAIL)
            + " failed, "
            + count(results, Verdict.REFUSED)
            + " refused");
    results.stream()
        .filter(Result::hasRatio)
        .mapToDouble(result -> Math.log(result.ratio()))
        .average()
        .ifPresent(mean -> out.println("geometric mean of the ratios: " + decimal(Math.exp(mean))));
  }

  private static long count(List<Result> results, Verdict verdict) {
    return results.stream().filter(result -> result.verdict() == verdict).count();
  }

  private static String decimal(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }

  private void print(String layout, Object... cells) {
    out.println(String.format(Locale.ROOT, layout, cells).stripTrailing());
  }
}
