package lidc.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints a suite's figures as a Markdown table, beside those of one peer or two. */
@Command(name = "table", description = "Print a suite's cycles, limits and areas as Markdown.")
final class TableCommand implements Callable<Integer> {
  /** A kernel on which the peer takes fewer cycles does not count towards the summary. */
  private static final long LEAST_CYCLES = 100;

  @Parameters(index = "0", paramLabel = "FOLDER", description = "The suite's folder.")
  Path folder = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "PEER.csv",
      description = "A table with the columns file, top and cycles.")
  Path peer = Path.of("");

  @Parameters(
      index = "2..*",
      paramLabel = "[-- OPTION...]",
      hideParamSyntax = true,
      description = "Options for lidc.")
  List<String> options = new ArrayList<>();

  @Option(names = "--beside", paramLabel = "OTHER.csv", description = "A second peer's table.")
  @Nullable Path second;

  @Option(
      names = "--bench-cycles",
      paramLabel = "N",
      description = "Test-bench cycles to take from the peer's in each ratio (default 0).")
  long benchCycles;

  @Option(names = "--yosys", description = "Count LUTs by Yosys, in place of lidc's estimate.")
  boolean synthesises;

  @Mixin Selection selection = new Selection();

  private final Lidc lidc;
  private final PrintStream out;

  TableCommand(Lidc lidc, PrintStream out) {
    this.lidc = lidc;
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    var others = new HashMap<String, Long>();
    for (PeerRow row : second == null ? List.<PeerRow>of() : PeerRow.read(second)) {
      others.put(row.file(), row.cycles());
    }
    var survey =
        new Survey(
            lidc,
            options.stream().filter(option -> !option.equals("--profile")).toList(),
            synthesises,
            Duration.ofSeconds(selection.timeout));
    var surveys = new ArrayList<Callable<Survey.Row>>();
    for (PeerRow row : PeerRow.read(peer)) {
      if (selection.includes(row.file())) {
        Trial trial = new SuiteFolder(folder).trialOf(row);
        surveys.add(() -> survey.of(trial));
      }
    }
    if (surveys.isEmpty()) {
      throw new IOException("no program to run");
    }
    print(
        "Kernel",
        "Cycles",
        "Without a profile",
        stem(peer.toString()),
        "Ratio",
        "Limit",
        synthesises ? "LUTs" : "LUTs (estimate)",
        stem(String.valueOf(second)),
        "Distance from the limit");
    print("---", "--:", "--:", "--:", "--:", "--:", "--:", "--:", "---");
    List<Survey.Row> rows =
        Jobs.run(
            surveys,
            selection.jobs,
            row -> print(row, others.getOrDefault(row.trial().name(), 0L)));
    List<Survey.Figures> measured =
        rows.stream()
            .filter(Survey.Figures.class::isInstance)
            .map(Survey.Figures.class::cast)
            .toList();
    summarise(measured);
    List<Survey.Figures> slow =
        measured.stream().filter(row -> row.longPath().isPresent()).toList();
    slow.forEach(
        row ->
            out.println(
                "- **"
                    + stem(row.trial().name())
                    + " misses the period**, with a path of "
                    + row.longPath().orElseThrow()
                    + " ns that no given latency explains."));
    if (measured.size() < rows.size()) {
      out.println(
          "- **"
              + (rows.size() - measured.size())
              + " of "
              + rows.size()
              + " kernels failed**, and are left out.");
    }
    return slow.isEmpty() && measured.size() == rows.size() ? 0 : Outcome.CHECK_FAILED;
  }

  private void print(Survey.Row row, long other) {
    String name = stem(row.trial().name());
    String theirs = figure(row.trial().peerCycles());
    if (row instanceof Survey.Figures ours) {
      String ratio =
          row.trial().peerCycles() > benchCycles
              ? decimal(ratio(ours, Survey.Figures::cycles))
              : "";
      print(
          name,
          figure(ours.cycles()),
          figure(ours.unprofiled()),
          theirs,
          ratio,
          figure(ours.least()),
          figure(ours.luts()),
          figure(other),
          ours.cause());
    } else {
      print(
          name, "failed", "", theirs, "", "", "", figure(other), ((Survey.Failure) row).message());
    }
  }

  /** The last cell but one is the second peer's. */
  private void print(String... cells) {
    out.println(
        IntStream.range(0, cells.length)
            .filter(i -> second != null || i != cells.length - 2)
            .mapToObj(i -> cells[i].replace("|", "\\|"))
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  private void summarise(List<Survey.Figures> measured) {
    List<Survey.Figures> longer =
        measured.stream()
            .filter(row -> row.trial().peerCycles() >= Math.max(LEAST_CYCLES, benchCycles + 1))
            .toList();
    out.println();
    if (!longer.isEmpty()) {
      out.println(
          "Kernels on which the peer takes "
              + LEAST_CYCLES
              + " cycles or more: "
              + longer.size()
              + ". Each ratio takes "
              + benchCycles
              + " test-bench cycles from the peer's.");
      out.println();
      summarise("With a profile", longer, Survey.Figures::cycles);
      summarise("Without a profile", longer, Survey.Figures::unprofiled);
    }
  }

  private void summarise(
      String heading, List<Survey.Figures> rows, ToLongFunction<Survey.Figures> cycles) {
    double mean =
        Math.exp(
            rows.stream().mapToDouble(row -> Math.log(ratio(row, cycles))).average().orElseThrow());
    Survey.Figures worst =
        Collections.max(rows, Comparator.comparingDouble(row -> ratio(row, cycles)));
    out.println(
        "- "
            + heading
            + ": geometric mean "
            + decimal(mean)
            + ", worst "
            + decimal(ratio(worst, cycles))
            + " ("
            + stem(worst.trial().name())
            + ").");
  }

  private double ratio(Survey.Figures row, ToLongFunction<Survey.Figures> cycles) {
    return (double) cycles.applyAsLong(row) / (double) (row.trial().peerCycles() - benchCycles);
  }

  private static String figure(long count) {
    return count == 0 ? "" : String.format(Locale.ROOT, "%,d", count);
  }

  private static String decimal(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }

  /** A file's name, without its folders and its extension. */
  private static String stem(String path) {
    return path.replaceAll(".*[/\\\\]|\\.[^.]*$", "");
  }
}
