package lidc.cli.output;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.limit.Limit;
import lidc.sim.limit.Parallelism;

/**
 * The limit of a run beside the cycles of its circuit, for people and for programs.
 *
 * @param top where the top function is
 * @param calls at least one
 */
public record LimitReport(Limit limit, Location top, int calls, long circuitCycles) {
  private static final int BARS = 8;
  private static final int LONGEST_BAR = 40;

  public void addTo(Findings findings) {
    Parallelism parallelism = limit.parallelism();
    findings.line("the limit of " + (calls == 1 ? "1 call:" : calls + " calls:"));
    findings.line(
        "  operations: "
            + parallelism.operations()
            + " (exact; arithmetic, comparisons, selects, reads and writes)");
    findings.line("  critical path: " + parallelism.steps() + " steps of one operation (exact)");
    findings.line("  average parallelism: " + average() + " operations per step (exact)");
    addBars(parallelism.coarsened(BARS), findings);
    findings.line("  least cycles: " + limit.cycles() + " (bound)");
    findings.line("    by dependences alone: " + limit.dependenceCycles() + " (bound)");
    findings.line("    with every access at a port: " + limit.accessCycles() + " (bound)");
    findings.line(
        "  the circuit: " + circuitCycles + " cycles (exact), " + ratio() + " times the limit");
    findings.add(cause());
    findings.json().with("limit", json());
  }

  private static void addBars(Parallelism profile, Findings findings) {
    int bins = profile.bins().size();
    double most = IntStream.range(0, bins).mapToDouble(profile::operationsPerStep).max().orElse(1);
    int digits = Long.toString(profile.steps()).length();
    String layout = "    steps %" + digits + "d to %" + digits + "d  %-" + LONGEST_BAR + "s  %.1f";
    for (int bin = 0; bin < bins; bin++) {
      double mean = profile.operationsPerStep(bin);
      String bar = "#".repeat((int) Math.ceil(mean / most * LONGEST_BAR));
      findings.line(
          String.format(
              Locale.ROOT, layout, profile.firstStep(bin), profile.lastStep(bin), bar, mean));
    }
  }

  private Diagnostic cause() {
    Limit.Port limiting = limit.limitingPort();
    Diagnostic cause =
        limiting == null
            ? chain()
            : Diagnostic.remark(
                limiting.location(),
                name(limiting)
                    + " sets the limit: "
                    + limiting.words()
                    + " distinct words must pass it (exact)");
    return limit.ports().stream()
        .max(Comparator.comparingLong(Limit.Port::accesses))
        .filter(port -> limit.accessCycles() > limit.cycles())
        .map(
            port ->
                cause.withNote(
                    port.location(),
                    name(port) + " is the busiest now: " + port.accesses() + " accesses (exact)"))
        .orElse(cause);
  }

  private Diagnostic chain() {
    if (limit.chain().isEmpty()) {
      return Diagnostic.remark(
          top,
          limit.dependenceCycles() == 2L * calls
              ? "start and done set the limit: each takes a cycle"
              : "a chain of dependences through many lines sets the limit");
    }
    Diagnostic remark =
        Diagnostic.remark(limit.chain().get(0).location(), "a chain of dependences sets the limit");
    for (Limit.Link link : limit.chain().stream().limit(Findings.MOST_NAMES_SHOWN).toList()) {
      remark =
          remark.withNote(
              link.location(), "this line takes " + link.cycles() + " of its cycles (bound)");
    }
    return remark;
  }

  private static String name(Limit.Port port) {
    return "the " + direction(port) + " port of '" + port.array() + "'";
  }

  private static String direction(Limit.Port port) {
    return port.writes() ? "write" : "read";
  }

  private Json json() {
    Parallelism parallelism = limit.parallelism();
    Limit.Port limiting = limit.limitingPort();
    List<Json> chain =
        limit.chain().stream()
            .map(link -> LoopReport.located(link.location()).with("cycles", link.cycles()))
            .toList();
    var json = new Json();
    var accuracy = new Json();
    List.of(
            new Figure("calls", calls, "exact"),
            new Figure("operations", parallelism.operations(), "exact"),
            new Figure("critical_path", parallelism.steps(), "exact"),
            new Figure("average_parallelism", average(), "exact"),
            new Figure("steps_per_bin", parallelism.stepsPerBin(), "exact"),
            new Figure("profile", parallelism.bins(), "exact"),
            new Figure("cycles", limit.cycles(), "lower bound"),
            new Figure("dependence_cycles", limit.dependenceCycles(), "lower bound"),
            new Figure("access_cycles", limit.accessCycles(), "lower bound"),
            new Figure("circuit_cycles", circuitCycles, "exact"),
            new Figure("ratio", ratio(), "exact"),
            new Figure("chain", chain, "lower bound"),
            new Figure("ports", limit.ports().stream().map(this::json).toList(), "exact"))
        .forEach(
            figure -> {
              json.with(figure.key(), figure.value());
              accuracy.with(figure.key(), figure.accuracy());
            });
    return json.with("limited_by", limiting == null ? "dependences" : "port")
        .with("accuracy", accuracy);
  }

  private record Figure(String key, Object value, String accuracy) {}

  private Json json(Limit.Port port) {
    return LoopReport.located(port.location())
        .with("array", port.array())
        .with("direction", direction(port))
        .with("words", port.words())
        .with("accesses", port.accesses())
        .with("sets_limit", port.equals(limit.limitingPort()));
  }

  private BigDecimal average() {
    return quotient(limit.parallelism().operations(), Math.max(1, limit.parallelism().steps()));
  }

  private BigDecimal ratio() {
    return quotient(circuitCycles, limit.cycles());
  }

  private static BigDecimal quotient(long dividend, long divisor) {
    return BigDecimal.valueOf(dividend)
        .divide(BigDecimal.valueOf(divisor), 2, RoundingMode.HALF_UP);
  }
}
