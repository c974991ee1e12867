package lidc.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.analysis.dataflow.BufferSizing;
import lidc.analysis.place.Placer;
import lidc.analysis.rate.Frontier;
import lidc.analysis.system.QueueSizing;
import lidc.cli.graph.SolvedGraph;
import lidc.cli.output.FrontierReport;
import lidc.cli.output.FrontierReport.Point;
import lidc.cli.output.Json;
import lidc.cli.pipeline.Design;
import lidc.cli.pipeline.KnownTrips;
import lidc.cli.pipeline.Pipeline;
import lidc.cli.pipeline.ProfileSource;
import lidc.cli.pipeline.Settings;
import lidc.cli.system.StaticControl;
import lidc.cli.system.SystemDesign;
import lidc.frontend.preprocess.Preprocessed;
import lidc.ir.area.AreaEstimate;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.target.Area;
import lidc.verilog.top.TopModule;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code lidc explore}. */
@Command(
    description =
        "List the designs that are worth their area: of a C function, of a system (FILE.lid), or of an SDF3 graph (FILE.xml).")
final class ExploreCommand extends AnalysisCommand {
  @Mixin final VariantOptions varying = new VariantOptions();

  @Option(names = "--csv", paramLabel = "FILE", description = "Write the table as CSV.")
  @Nullable String csv;

  @Option(names = "--svg", paramLabel = "FILE", description = "Write a plot.")
  @Nullable String svg;

  @Override
  boolean buildsOneCircuit() {
    return false;
  }

  @Override
  void checkOptions() {
    UsageException.require(
        !(isGraph() || isSystem()) || varying.isEmpty(), "--periods and --vary take C");
    UsageException.require(
        circuit.buffers.isOpen() && circuit.jitter == null, "explore chooses the buffers itself");
    UsageException.require(
        profile.save == null, "explore makes a profile for each variant, so it saves none");
  }

  @Override
  Optional<Diagnostic> finish(DataflowGraph graph, Invocation invocation) {
    boolean exact = circuit.buffers.exact;
    SolvedGraph solved = SolvedGraph.of(graph, invocation.diagnostics());
    html.show(solved, Map.of());
    BigFraction best = solved.period().orElse(null);
    if (best == null || best.equals(BigFraction.ZERO)) {
      return Optional.of(
          best == null
              ? solved.deadlock()
              : Diagnostic.error(
                  graphFile(),
                  "no cycle bounds the rate, so the frontier has no end; give an actor a self-loop"));
    }
    var points = new ArrayList<Point>();
    for (BigFraction period = null; !best.equals(period); ) {
      BufferSizing.Sizing sizing = solved.sizeFasterThan(period, exact);
      period = sizing.period();
      String throughput = Json.fraction(period.reciprocal());
      points.add(
          new Point(
              sizing.total(),
              period.doubleValue(),
              Map.of("throughput", throughput),
              "--size-buffers " + (exact ? "--exact " : "") + "--throughput " + throughput));
      showProgress(points.size(), invocation);
    }
    publish(
        graph.name(),
        "slots",
        "period",
        exact ? "periods exact; slots by exact search" : "periods exact; slots are upper bounds",
        points,
        invocation);
    return Optional.empty();
  }

  @Override
  int finish(Design design, Invocation invocation) {
    var points = new ArrayList<Point>();
    Variant given = Variant.of(requireNonNull(spec).commandLine().getParseResult());
    // Printed IR must come in order, and the generators of blocks may write the same files.
    boolean isAlone = !passes.printAfter.isEmpty() || !sources.systemFiles().isEmpty();
    SideBySide.run(
        varying.variants(given, invocation.diagnostics()),
        isAlone ? 1 : Runtime.getRuntime().availableProcessors(),
        invocation.diagnostics(),
        (variant, diagnostics) -> points(variant, invocation.reportingTo(diagnostics)).toList(),
        some -> {
          points.addAll(some);
          showProgress(points.size(), invocation);
        });
    publish(design.top().name(), "luts", "time_ns", "estimate", points, invocation);
    return ExitCode.DONE;
  }

  @Override
  int finish(SystemDesign design, Invocation invocation) {
    var points = new ArrayList<Point>();
    String given = Variant.of(requireNonNull(spec).commandLine().getParseResult()).spelling();
    design
        .frontier(circuit.buffers.exact, invocation.diagnostics())
        .forEach(
            built -> {
              QueueSizing.Sized step = built.sized();
              StaticControl control = built.control();
              Area area =
                  AreaEstimate.of(built.netlist().module(), design.settings().target()).total();
              String throughput = Json.fraction(step.period().reciprocal());
              var figures = new LinkedHashMap<String, Object>();
              figures.put("throughput", throughput);
              figures.put("luts", area.luts());
              figures.put("flip_flops", area.flipFlops());
              points.add(
                  new Point(
                      control == null ? step.slots() : control.registers(),
                      step.period().doubleValue(),
                      figures,
                      (given + " --size-buffers --throughput " + throughput).strip()));
              showProgress(points.size(), invocation);
            });
    String periods =
        design.model().doubt(design.network()).isEmpty()
            ? "periods exact"
            : "periods are estimates";
    publish(
        design.network().name(),
        design.control() == null ? "slots" : "registers",
        "period",
        periods + "; area is an estimate",
        points,
        invocation);
    return ExitCode.DONE;
  }

  /** Builds a variant from the source, at each budget. */
  private Stream<Point> points(Variant variant, Invocation invocation) {
    Diagnostics diagnostics = invocation.diagnostics();
    List<Preprocessed> units = variant.preprocess(sources.cFiles(), diagnostics);
    units.forEach(unit -> invocation.files().protect(unit.files()));
    Settings settings = variant.settings(diagnostics);
    var pipeline = new Pipeline(settings, invocation.passes(), diagnostics);
    Design design =
        pipeline.run(
            units,
            program -> bindBlocks(program, settings, invocation),
            profile.source(bench, invocation, false));
    diagnostics.stopIfErrors();
    var trips =
        new KnownTrips(
            design.settings().optimise() ? design : optimised(variant, units, invocation));
    String skipped = passes.skip.isEmpty() ? "" : " --skip-pass " + String.join(",", passes.skip);
    String options = variant.spelling() + skipped + profile.spelling();
    // Only a circuit without a budget drops handshakes and shares operators.
    Stream<Design> budgeted = settings.forSize() ? Stream.empty() : pipeline.frontier(design);
    return Stream.concat(
        settings.optimise()
            ? Stream.of(point(design, trips.cycles(design), options))
            : Stream.empty(),
        budgeted.map(
            sized ->
                point(sized, trips.cycles(sized), options + " --buffer-budget " + slots(sized))));
  }

  private Design optimised(Variant variant, List<Preprocessed> units, Invocation invocation) {
    Settings settings = variant.with(List.of("-O2")).settings(invocation.diagnostics());
    return new Pipeline(settings, invocation.passes(), invocation.diagnostics())
        .run(units, program -> bindBlocks(program, settings, invocation), ProfileSource.NONE);
  }

  private static Point point(Design design, double cycles, String options) {
    Settings settings = design.settings();
    Area area = AreaEstimate.of(design.module(), settings.target()).total();
    var figures = new LinkedHashMap<String, Object>();
    figures.put("cycles", Math.round(cycles));
    figures.put("slots", slots(design));
    figures.put("flip_flops", area.flipFlops());
    // A circuit that misses its period is only as fast as its longest path.
    int period = Math.max(settings.period(), design.criticalPath().delay());
    return new Point(area.luts(), cycles * period / 1000, figures, options);
  }

  private static long slots(Design design) {
    return Placer.slots(
        design.circuit().nodes().stream().filter(TopModule::hasHandshakes).toList());
  }

  private void publish(
      String subject,
      String cost,
      String time,
      String accuracy,
      List<Point> points,
      Invocation invocation) {
    showProgress(0, invocation);
    var report =
        new FrontierReport(
            subject, cost, time, accuracy, Frontier.of(points, Point::cost, Point::time));
    invocation.results().frontier = report;
    publish(report.table(), report.json(), invocation);
    if (csv != null) {
      invocation.files().write(csv, report.csv());
    }
    if (svg != null) {
      invocation.files().write(svg, report.svg());
    }
  }

  /** On a terminal, which the launcher detects, rewrites one line; a count of 0 clears it. */
  private static void showProgress(int points, Invocation invocation) {
    if (Boolean.getBoolean("lidc.terminal")) {
      invocation.err().print("\r\u001b[K" + (points == 0 ? "" : points + " designs so far"));
      invocation.err().flush();
    }
  }
}
