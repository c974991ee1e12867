package lidc.cli.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import lidc.analysis.choice.Prediction;
import lidc.analysis.choice.Workload;
import lidc.analysis.rate.LoopRate;
import lidc.cli.output.AreaReport;
import lidc.cli.output.ControlReport;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.cli.output.RunReport;
import lidc.cli.pipeline.Design;
import lidc.cli.system.RateFindings;
import lidc.cli.system.SystemDesign;
import lidc.ir.handshake.Scope;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.system.Network;
import lidc.ir.target.Area;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * The most that a design may take: cycles between iterations, cycles in a call, and cells.
 *
 * @param area by kind of cell
 */
public record Requirements(
    @Nullable BigFraction interval, @Nullable Long cycles, Map<Resource, Long> area) {
  private static final int MOST_NOTES = 3;
  private static final String ESTIMATE = "estimate";
  private static final String MEASURED = "measured";

  public boolean isEmpty() {
    return interval == null && cycles == null && area.isEmpty();
  }

  /** Cycles are those of {@code run}, if there is one, and are not judged if it failed. */
  public List<Requirement> of(Design design, @Nullable RunReport run, Diagnostics diagnostics) {
    var all = new ArrayList<Requirement>();
    if (interval != null) {
      all.addAll(intervals(design, interval, diagnostics));
    }
    if (cycles != null && run == null) {
      all.add(predicted(design, cycles, diagnostics));
    } else if (cycles != null && run != null && run.failure() == null) {
      all.add(measured(design, run.cycles(), cycles));
    }
    if (!area.isEmpty()) {
      var report = new AreaReport(design.netlist().module(), design.settings().target());
      all.addAll(cells(report, design.top().name(), design.top().location()));
    }
    return all;
  }

  /** A system's interval is that of its iterations, and its cycles are those of the whole run. */
  public List<Requirement> of(SystemDesign design, @Nullable RunReport run) {
    Network network = design.network();
    var all = new ArrayList<Requirement>();
    if (interval != null) {
      all.add(period(design, interval));
    }
    if (cycles != null && run != null && run.failure() == null) {
      String finding = "the run takes " + run.totalCycles() + " cycles (measured)";
      all.add(
          cycleCount(
              cycles, run.totalCycles(), MEASURED, Diagnostic.remark(network.location(), finding)));
    }
    if (!area.isEmpty()) {
      var report = new AreaReport(design.netlist().module(), design.settings().target());
      all.addAll(cells(report, network.name(), network.location()));
    }
    return all;
  }

  /** Without a loop, calls that overlap stand for its iterations. */
  private static List<Requirement> intervals(
      Design design, BigFraction limit, Diagnostics diagnostics) {
    var all = new ArrayList<Requirement>();
    var copies = new HashMap<String, Integer>();
    for (LoopRate rate : design.loopRates()) {
      if (rate.limit() == LoopRate.Limit.INNER_LOOP) {
        continue;
      }
      Location at = rate.loop().location();
      String name = "the loop at " + at.file().replaceAll("(?s).*/", "") + ":" + at.line();
      int copy = copies.merge(name, 1, Integer::sum);
      var requirement =
          new Requirement(
              Requirement.II,
              copy == 1 ? name : name + " (" + copy + ")",
              limit,
              rate.interval(),
              LoopReport.words(rate.accuracy()),
              LoopReport.remark(rate));
      if (requirement.isMet() && rate.accuracy() == LoopRate.Accuracy.LOWER_BOUND) {
        diagnostics.warning(
            at, "this loop meets --require-ii only at best; --require-cycles on sim measures it");
      }
      all.add(requirement);
    }
    OptionalLong calls = new ControlReport(design).callInterval();
    if (all.isEmpty() && calls.isPresent()) {
      String finding = "a call can start every " + calls.getAsLong() + " cycles (estimate)";
      all.add(
          new Requirement(
              Requirement.II,
              "calls",
              limit,
              new BigFraction(calls.getAsLong()),
              ESTIMATE,
              Diagnostic.remark(design.top().location(), finding)));
    }
    if (all.isEmpty()) {
      diagnostics.warning(
          design.top().location(),
          "the circuit of '" + design.top().name() + "' has no loop for --require-ii to check");
    }
    return all;
  }

  private static Requirement period(SystemDesign design, BigFraction limit) {
    Network network = design.network();
    BigFraction period = design.sized().period();
    String basis =
        design
            .model()
            .doubt(network)
            .map(doubt -> doubt.isBound() ? "bound" : ESTIMATE)
            .orElse("exact");
    String finding =
        "'%s' starts an iteration every %s cycles (%s)"
            .formatted(network.name(), Json.fraction(period), basis);
    List<Diagnostic> causes = RateFindings.remark(design, new Json()).notes();
    return new Requirement(
        Requirement.II,
        "",
        limit,
        period,
        basis,
        new Diagnostic(Diagnostic.Severity.REMARK, network.location(), finding, causes));
  }

  private static Requirement measured(Design design, List<Long> calls, long limit) {
    long longest = Collections.max(calls);
    Diagnostic finding =
        atBusiestLoop(
            design,
            "call %s of '%s' takes %s cycles (measured)"
                .formatted(calls.indexOf(longest) + 1, design.top().name(), longest));
    long over = calls.stream().filter(call -> call > limit).count();
    if (calls.size() > 1) {
      finding =
          finding.withNote(
              design.top().location(), "calls over the limit: " + over + " of " + calls.size());
    }
    return cycleCount(limit, longest, MEASURED, finding);
  }

  private static Requirement predicted(Design design, long limit, Diagnostics diagnostics) {
    Workload workload = design.buffers().workload();
    Prediction prediction = Prediction.of(design.circuit(), workload, Prediction.Effort.THOROUGH);
    long each = Math.round(prediction.cycles() / (double) workload.calls());
    Diagnostic finding =
        atBusiestLoop(
            design,
            "a call of '" + design.top().name() + "' takes " + each + " cycles (predicted)");
    for (Workload.Decision loop : workload.decisions()) {
      if (loop.isLoop() && loop.basis() == Workload.Basis.ASSUMED) {
        Location at = design.circuit().scopes().get(loop.scope()).location();
        String guess =
            "--require-cycles assumes "
                + Math.round(loop.trips())
                + " trips of this loop; give --profile or '#pragma HLS loop_tripcount', or use sim";
        finding = finding.withNote(at, guess);
        if (each <= limit) {
          diagnostics.warning(at, guess);
        }
      }
    }
    return cycleCount(limit, each, "predicted", finding);
  }

  private static Diagnostic atBusiestLoop(Design design, String finding) {
    List<LoopRate> rates = design.loopRates();
    Map<Scope, Double> visits = design.buffers().workload().visits(design.circuit());
    return rates.stream()
        .filter(rate -> rate.limit() != LoopRate.Limit.INNER_LOOP)
        .max(
            Comparator.comparingDouble(
                rate -> visits.getOrDefault(rate.loop(), 0.0) * rate.interval().doubleValue()))
        .map(
            busiest ->
                Diagnostic.remark(busiest.loop().location(), finding)
                    .withNote(
                        busiest.loop().location(),
                        "the busiest " + LoopReport.remark(busiest).message()))
        .orElseGet(() -> Diagnostic.remark(design.top().location(), finding));
  }

  private static Requirement cycleCount(long limit, long value, String basis, Diagnostic finding) {
    return new Requirement(
        Requirement.CYCLES, "", new BigFraction(limit), new BigFraction(value), basis, finding);
  }

  private List<Requirement> cells(AreaReport report, String top, Location whole) {
    return area.entrySet().stream()
        .map(
            limit ->
                new Requirement(
                    limit.getKey().key(),
                    "",
                    new BigFraction(limit.getValue()),
                    new BigFraction(limit.getKey().in(report.total())),
                    ESTIMATE,
                    atLargestLine(limit.getKey(), report, top, whole)))
        .toList();
  }

  /** What belongs to no line, as an array does, is laid to the whole design. */
  private static Diagnostic atLargestLine(
      Resource cell, AreaReport report, String top, Location whole) {
    List<Map.Entry<Location, Area>> largest =
        report.lines().entrySet().stream()
            .filter(line -> cell.in(line.getValue()) > 0)
            .sorted(Comparator.comparingLong(line -> -cell.in(line.getValue())))
            .limit(MOST_NOTES)
            .toList();
    Diagnostic finding =
        Diagnostic.remark(
            largest.stream()
                .map(Map.Entry::getKey)
                .findFirst()
                .filter(Location::isKnown)
                .map(Requirements::atFirstWord)
                .orElse(whole),
            "'" + top + "' takes " + cell.amount(cell.in(report.total())) + " (estimate)");
    for (Map.Entry<Location, Area> line : largest) {
      String amount = cell.amount(cell.in(line.getValue()));
      finding =
          line.getKey().isKnown()
              ? finding.withNote(atFirstWord(line.getKey()), "this line takes " + amount)
              : finding.withNote(
                  whole, "arrays and shared ports take " + amount + "; --area lists them");
    }
    return finding;
  }

  private static Location atFirstWord(Location line) {
    int indent = line.text().length() - line.text().stripLeading().length();
    return new Location(line.file(), line.line(), indent + 1, line.text());
  }
}
