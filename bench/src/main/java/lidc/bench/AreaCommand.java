package lidc.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import lidc.bench.AreaMeter.Failure;
import lidc.bench.AreaMeter.Family;
import lidc.bench.AreaMeter.Figures;
import lidc.bench.AreaMeter.Result;
import lidc.bench.AreaRow.Build;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints a suite's cycles and area as a Markdown table, beside a peer's. */
@Command(name = "area", description = "Print a suite's area, its split and a peer's, as Markdown.")
final class AreaCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FOLDER", description = "The suite's folder.")
  Path folder = Path.of("");

  @Parameters(
      index = "1",
      paramLabel = "PEER.csv",
      description = "A table with the columns file, top, cycles and luts.")
  Path peer = Path.of("");

  @Parameters(
      index = "2..*",
      paramLabel = "[-- OPTION...]",
      hideParamSyntax = true,
      description = "Options for lidc.")
  List<String> options = new ArrayList<>();

  @Option(names = "--yosys", description = "Count cells by Yosys, in place of lidc's estimate.")
  boolean synthesises;

  @Option(names = "--ice40", description = "Have Yosys map to an iCE40; give lidc its target too.")
  boolean isIce40;

  @Option(names = "--cache", paramLabel = "FOLDER", description = "Keep the results of Yosys here.")
  @Nullable Path cache;

  @Mixin Selection selection = new Selection();

  private final Lidc lidc;
  private final PrintStream out;

  AreaCommand(Lidc lidc, PrintStream out) {
    this.lidc = lidc;
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Family family = isIce40 ? Family.ICE40 : Family.XC7;
    var meter =
        new AreaMeter(
            lidc,
            options,
            synthesises ? family : null,
            cache,
            Duration.ofSeconds(selection.timeout));
    var jobs = new ArrayList<Callable<Result>>();
    for (AreaRow row : AreaRow.read(peer)) {
      if (selection.includes(row.kernel().file())) {
        Trial trial = new SuiteFolder(folder).trialOf(row.kernel());
        jobs.add(() -> meter.measure(row, trial));
      }
    }
    if (jobs.isEmpty()) {
      throw new IOException("no program to run");
    }
    printHeading();
    List<Figures> measured =
        Jobs.run(jobs, selection.jobs, this::print).stream()
            .filter(Figures.class::isInstance)
            .map(Figures.class::cast)
            .toList();
    out.println();
    out.println(synthesises ? "Cells are counted by Yosys." : "Cells are lidc's estimates.");
    out.println();
    new AreaSummary(measured, synthesises).lines().forEach(line -> out.println("- " + line + "."));
    if (measured.size() < jobs.size()) {
      int failed = jobs.size() - measured.size();
      out.println("- **" + failed + " of " + jobs.size() + " kernels failed**, and are left out.");
      return Outcome.CHECK_FAILED;
    }
    return 0;
  }

  private void printHeading() {
    var cells = new ArrayList<>(List.of("Kernel", "Cycles", "LUTs", "FFs", "DSPs", "Estimate"));
    cells.addAll(AreaMeter.KINDS);
    cells.addAll(List.of("Peer's cycles", "LUTs", "FFs", "DSPs"));
    cells.addAll(List.of("Smallest: cycles", "LUTs", "LUTs x cycles"));
    printRow(cells);
    printRow(
        Stream.concat(Stream.of("---"), Collections.nCopies(cells.size() - 1, "--:").stream())
            .toList());
  }

  private void print(Result result) {
    AreaRow theirs = result.peer();
    var cells = new ArrayList<>(List.of(theirs.name()));
    if (result instanceof Figures row) {
      cells.addAll(cells(row.ours()));
      cells.add(Long.toString(row.estimate()));
      row.split().forEach(luts -> cells.add(luts.toString()));
      cells.addAll(theirs.plain().isKnown() ? cells(theirs.plain()) : Collections.nCopies(4, ""));
      cells.addAll(
          theirs.small().isKnown() ? cells(theirs.small()).subList(0, 2) : List.of("", ""));
      cells.add(
          theirs.better().isKnown()
              ? String.format(Locale.ROOT, "%.2f", row.ours().product() / theirs.better().product())
              : "");
    } else {
      cells.add("failed: " + ((Failure) result).message().replace("|", "\\|"));
    }
    printRow(cells);
  }

  private static List<String> cells(Build build) {
    return Stream.of(build.cycles(), build.luts(), build.flipFlops(), build.dsps())
        .map(String::valueOf)
        .toList();
  }

  private void printRow(List<String> cells) {
    out.println("| " + String.join(" | ", cells) + " |");
  }
}
