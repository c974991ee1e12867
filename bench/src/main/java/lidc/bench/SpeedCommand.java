package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import lidc.bench.SimulationRace.Entrant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures how quick the tool is, as ratios to other programs in the same run. */
@Command(
    name = "speed",
    description = "Time compile and sim against Java's start, Verilator and Icarus.")
final class SpeedCommand implements Callable<Integer> {
  private static final List<String> CHSTONE =
      List.of("gsm/gsm.c", "mips/mips.c", "sha/sha_driver.c");
  private static final String LARGEST = "jpeg/main.c";
  private static final int GROWTH = 10;
  private static final double MILLION = 1e6;

  enum Part {
    start,
    growth,
    simulation
  }

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "FOLDER",
      description = "A copy of CHStone; without it, its rows are left out.")
  @Nullable Path chstone;

  @Option(
      names = "--checkout",
      paramLabel = "FOLDER",
      description = "Whose lidc and examples are used; default: this folder.")
  Path checkout = Path.of("");

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "PART",
      description = "start, growth or simulation.")
  List<Part> parts = List.of(Part.values());

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Of each process, whose median counts; default 3.")
  int runs = 3;

  @Option(
      names = "--cycles",
      paramLabel = "N",
      description = "The least length of a simulation; default 10000000.")
  long cycles = 10_000_000;

  private final PrintStream out;
  private boolean allHeld = true;

  SpeedCommand(PrintStream out) {
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (runs < 1 || cycles < 1) {
      throw new IOException("--runs and --cycles must be at least 1");
    }
    for (Part part : parts) {
      try (Scratch scratch = Scratch.create()) {
        var watch = new Stopwatch(scratch, runs);
        // The first use builds lidc.
        watch.once(List.of(inCheckout("lidc"), "--version"));
        switch (part) {
          case start -> start(watch);
          case growth -> growth(watch);
          case simulation -> simulation(watch);
        }
      }
      out.println();
    }
    return allHeld ? 0 : Outcome.CHECK_FAILED;
  }

  private void start(Stopwatch watch) throws IOException, InterruptedException {
    String small = inCheckout("examples/dot_product.c");
    heading("Whole process", "Seconds", "MB", "Ratio", "Target");
    Stopwatch.Runs java =
        watch.repeat(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(), "--version"));
    row("`java --version`", java.seconds().text(), "", "", "");
    compared(
        "`compile`, a small kernel, over Java", watch.repeat(lidc("compile", small)), java, 20);
    if (chstone != null) {
      String largest = chstone.resolve(LARGEST).toRealPath().toString();
      compared(
          "`compile`, `jpeg`, over Java",
          watch.repeat(lidc("compile", largest, "--top=main", "--period=10")),
          java,
          200);
    }
    Stopwatch.Runs cosim = watch.repeat(lidc("cosim", small, "--simulator=verilator"));
    row("`cosim` in Verilator, the small kernel", cosim.seconds().text(), "", "", "");
    compared("`sim`, over `cosim`", watch.repeat(lidc("sim", small)), cosim, 0.2);
  }

  private void compared(String what, Stopwatch.Runs runs, Stopwatch.Runs base, double most) {
    row(
        what,
        runs.seconds().text(),
        runs.megabytes().text(),
        ratio(runs.seconds(), base.seconds()),
        target(runs.seconds().median() <= most * base.seconds().median(), "≤", most));
  }

  private void growth(Stopwatch watch) throws IOException, InterruptedException {
    heading(
        "`compile`, ten times more",
        "Seconds before",
        "Seconds after",
        "Ratio",
        "Ratio of memory",
        "Target");
    for (Growth growth : Growth.values()) {
      Files.writeString(watch.scratch().file("small.c"), growth.program(growth.base));
      Files.writeString(watch.scratch().file("large.c"), growth.program(GROWTH * growth.base));
      Stopwatch.Runs small = watch.repeat(lidc("compile", "small.c"));
      Stopwatch.Runs large = watch.repeat(lidc("compile", "large.c"));
      double most = 13;
      row(
          String.format(
              Locale.ROOT,
              "%d to %d %s",
              growth.base,
              GROWTH * growth.base,
              growth.name().toLowerCase(Locale.ROOT)),
          small.seconds().text(),
          large.seconds().text(),
          ratio(large.seconds(), small.seconds()),
          ratio(large.megabytes(), small.megabytes()),
          target(
              large.seconds().median() <= most * small.seconds().median()
                  && large.megabytes().median() <= most * small.megabytes().median(),
              "≤",
              most));
    }
  }

  private void simulation(Stopwatch watch) throws IOException, InterruptedException {
    heading(
        "Design",
        "Million cycles",
        "Cycles a second",
        "Verilator's",
        "Icarus's",
        "Over Verilator",
        "Over Icarus",
        "Other seconds",
        "MB");
    List<Entrant> entrants = entrants(watch.scratch());
    double overVerilator = 0;
    double overIcarus = 0;
    for (Entrant entrant : entrants) {
      SimulationRace race = SimulationRace.of(entrant, inCheckout("lidc"), cycles, watch);
      overVerilator += Math.log(race.lidc().median() / race.verilator().median()) / entrants.size();
      overIcarus += Math.log(race.lidc().median() / race.icarus().median()) / entrants.size();
      row(
          entrant.name(),
          figure((double) race.cycles() / MILLION),
          race.lidc().text(),
          race.verilator().text(),
          race.icarus().text(),
          ratio(race.lidc(), race.verilator()),
          ratio(race.lidc(), race.icarus()),
          race.otherSeconds().text(),
          race.megabytes().text());
    }
    row(
        "Geometric mean",
        "",
        "",
        "",
        "",
        figure(Math.exp(overVerilator)),
        figure(Math.exp(overIcarus)),
        "",
        "");
    row(
        "Target",
        "",
        "",
        "",
        "",
        target(overVerilator >= 0, "≥", 1),
        target(Math.exp(overIcarus) >= 50, "≥", 50),
        "",
        "");
  }

  private List<Entrant> entrants(Scratch scratch) throws IOException {
    for (String file : List.of("small.c", "float.c", "repeated.c")) {
      Files.writeString(scratch.file(file), resource(file));
    }
    var entrants = new ArrayList<Entrant>();
    entrants.add(new Entrant("A small kernel", List.of("small.c")));
    entrants.add(new Entrant("A float kernel", List.of("float.c")));
    for (int i = 0; chstone != null && i < CHSTONE.size(); i++) {
      Path program = chstone.resolve(CHSTONE.get(i)).toRealPath();
      entrants.add(
          new Entrant(
              "`" + Path.of(CHSTONE.get(i)).getParent() + "`",
              List.of("repeated.c", "--period=10", "-DPROGRAM=\"" + program + "\"")));
    }
    entrants.add(
        new Entrant(
            "`reconvergent.lid`", List.of(inCheckout("examples/systems/reconvergent.lid"))));
    return entrants;
  }

  static String resource(String name) throws IOException {
    try (InputStream text =
        requireNonNull(SpeedCommand.class.getResourceAsStream("speed/" + name))) {
      return new String(text.readAllBytes(), UTF_8);
    }
  }

  private String inCheckout(String file) throws IOException {
    return checkout.resolve(file).toRealPath().toString();
  }

  private List<String> lidc(String... arguments) throws IOException {
    return Stream.concat(Stream.of(inCheckout("lidc")), Stream.of(arguments)).toList();
  }

  private String target(boolean held, String relation, double bound) {
    allHeld &= held;
    return relation
        + " "
        + BigDecimal.valueOf(bound).stripTrailingZeros().toPlainString()
        + (held ? "" : ", missed");
  }

  private static String ratio(Sample value, Sample base) {
    return figure(value.median() / base.median());
  }

  private static String figure(double value) {
    return new Sample(List.of(value)).text();
  }

  private void heading(String... titles) {
    row(titles);
    out.println("|---|" + "--:|".repeat(titles.length - 1));
  }

  private void row(String... cells) {
    out.println("| " + String.join(" | ", cells) + " |");
  }
}
