package lidc.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Routes compiled designs for an iCE40, to see whether lidc's word on the period holds. */
@Command(name = "timing", description = "Route designs for an iCE40, and check their periods.")
final class TimingCommand implements Callable<Integer> {
  /** The times of the clock that is nearest to missing its period after routing. */
  private record Times(long cells, double period, double estimated, double routed) {}

  /** A design that does not fit has no times, and nor has one that the router cannot finish. */
  private record Build(
      String name, double period, boolean warned, boolean fits, @Nullable Times times) {
    boolean holds() {
      return !warned && times != null && times.routed() <= times.period();
    }
  }

  private static final Duration LIMIT = Duration.ofMinutes(10);
  private static final String ROW = "%-20s %6s %6s %9s %7s %6s  %s%n";
  private static final String CLOCK = "clk";

  /** Twice the cells of the largest iCE40. A design estimated at more is not even synthesised. */
  private static final int HOPELESS_LUTS = 2 * 7680;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "C programs and systems.")
  List<Path> files = new ArrayList<>();

  @Option(names = "--periods", split = ",", paramLabel = "NS", description = "Default 25,15.")
  List<Double> periods = List.of(25.0, 15.0);

  @Option(names = "--target", paramLabel = "NAME|FILE", description = "lidc's; default ice40.")
  String target = "ice40";

  @Option(names = "--with", paramLabel = "OPTION", description = "A further option for lidc.")
  List<String> further = new ArrayList<>();

  @Mixin final Ice40Part part = new Ice40Part();

  @Option(names = "--seed", description = "Of the placer; default 1.")
  int seed = 1;

  @Option(names = "--jobs", description = "Builds at a time; default: one for each core.")
  int jobs = Runtime.getRuntime().availableProcessors();

  @Option(names = "--keep", paramLabel = "FOLDER", description = "Keep each Verilog and log.")
  @Nullable Path keep;

  private final Lidc lidc;
  private final PrintStream out;

  TimingCommand(Lidc lidc, PrintStream out) {
    this.lidc = lidc;
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    out.printf(Locale.ROOT, ROW, "design", "period", "cells", "estimated", "routed", "ratio", "");
    var work = new ArrayList<Callable<Build>>();
    periods.forEach(period -> files.forEach(file -> work.add(() -> build(file, period))));
    List<Build> builds = Jobs.run(work, jobs, this::print);
    boolean held = true;
    for (double period : periods) {
      held &= summarise(period, builds.stream().filter(each -> each.period() == period).toList());
    }
    return held ? 0 : Outcome.CHECK_FAILED;
  }

  private Build build(Path file, double period) throws IOException, InterruptedException {
    try (Scratch scratch = Scratch.create()) {
      var arguments = new ArrayList<>(List.of("compile", file.toString(), "--target", target));
      arguments.addAll(List.of("--period", plain(period)));
      arguments.addAll(List.of("-o", scratch.file(Ice40Part.DESIGN).toString()));
      arguments.addAll(List.of("--json", scratch.file("compiled.json").toString()));
      arguments.addAll(further);
      Outcome compiled = Outcome.of(lidc, arguments, LIMIT);
      if (!compiled.succeeded()) {
        throw new IOException(file + ": " + compiled.message());
      }
      Report report = Report.read(scratch.file("compiled.json"));
      String name = file.getFileName().toString();
      boolean warned = compiled.err().contains(": warning: ");
      Times times;
      try {
        times = report.count("/area/luts") > HOPELESS_LUTS ? null : route(report, scratch);
      } catch (Ice40Part.StuckException stuck) {
        return new Build(name, period, warned, true, null);
      }
      if (keep != null && times != null) {
        Path folder = Files.createDirectories(keep.resolve(name + "-" + plain(period)));
        for (String kept :
            List.of(Ice40Part.DESIGN, Ice40Part.HARNESS, Ice40Part.LOG, "compiled.json")) {
          Files.copy(scratch.file(kept), folder.resolve(kept), StandardCopyOption.REPLACE_EXISTING);
        }
      }
      return new Build(name, period, warned, times != null, times);
    }
  }

  private @Nullable Times route(Report report, Scratch scratch)
      throws IOException, InterruptedException {
    // With one clock, its figures are those at the top of the document.
    List<String> clocks = report.elements("/clocks", "port").toList();
    var ports = new ArrayList<Harness.Pin>();
    for (String port : report.elements("/ports", "name").toList()) {
      String name = report.text(port + "/name");
      ports.add(
          new Harness.Pin(
              name,
              report.text(port + "/direction").equals("input"),
              (int) report.count(port + "/width"),
              clockOf(name, clocks, report)));
    }
    part.synthesise(report.text("/module"), ports, scratch);
    List<String> timed = clocks.isEmpty() ? List.of("") : clocks;
    double shortest = Double.MAX_VALUE;
    for (String clock : timed) {
      shortest = Math.min(shortest, report.number(clock + "/period_ns"));
    }
    Routing routing = part.route(shortest, seed, scratch).orElse(null);
    if (routing == null) {
      return null;
    }
    var all = new ArrayList<Times>();
    for (String clock : timed) {
      all.add(
          new Times(
              routing.cells(),
              report.number(clock + "/period_ns"),
              report.number(clock + "/critical_path_ns"),
              routing.period(clock.isEmpty() ? CLOCK : report.text(clock + "/port"))));
    }
    return Collections.max(all, Comparator.comparingDouble(each -> each.routed() / each.period()));
  }

  /** The reset, which belongs to no clock, is driven from the first. */
  private static String clockOf(String port, List<String> clocks, Report report) {
    for (String clock : clocks) {
      String name = report.text(clock + "/port");
      if (name.equals(port)
          || report
              .elements(clock + "/ports", "name")
              .anyMatch(each -> report.text(each + "/name").equals(port))) {
        return name;
      }
    }
    return clocks.isEmpty() ? CLOCK : report.text(clocks.get(0) + "/port");
  }

  private void print(Build build) {
    Times times = build.times();
    if (times == null) {
      String why = build.fits() ? "not routed" : "too large";
      out.printf(Locale.ROOT, ROW, build.name(), plain(build.period()), "", "", "", "", why);
      return;
    }
    out.printf(
        Locale.ROOT,
        ROW,
        build.name(),
        plain(times.period()),
        times.cells(),
        rounded(times.estimated()),
        rounded(times.routed()),
        rounded(times.estimated() / times.routed()),
        (times.routed() <= times.period() ? "met" : "missed") + (build.warned() ? ", warned" : ""));
  }

  /** Says whether 9 in 10 of the builds that fit hold. */
  private boolean summarise(double period, List<Build> builds) {
    long fitting = builds.stream().filter(Build::fits).count();
    List<Times> routed = builds.stream().map(Build::times).filter(Objects::nonNull).toList();
    long held = builds.stream().filter(Build::holds).count();
    double meanLog =
        routed.stream()
            .mapToDouble(times -> Math.log(times.estimated() / times.routed()))
            .average()
            .orElse(Double.NaN);
    out.printf(
        Locale.ROOT,
        "%s ns: %d of %d builds that fit give no warning and meet the period (target: 9 in 10)%s%n",
        plain(period),
        held,
        fitting,
        routed.isEmpty() ? "" : "; estimated over routed: " + rounded(Math.exp(meanLog)));
    return fitting > 0 && 10 * held >= 9 * fitting;
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  private static String rounded(double number) {
    return String.format(Locale.ROOT, "%.2f", number);
  }
}
