package lidc.cli.system;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import lidc.analysis.system.QueueSizing;
import lidc.analysis.system.SystemModel;
import lidc.cli.output.Json;
import lidc.cli.pipeline.BufferGoal;
import lidc.cli.pipeline.PassRunner;
import lidc.cli.pipeline.Settings;
import lidc.frontend.lid.LidReader;
import lidc.frontend.preprocess.PreprocessorOptions;
import lidc.ir.ports.SystemPorts;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import lidc.ir.system.Network;
import lidc.sim.call.CheckFailedException;
import lidc.verilog.system.Stepper;
import org.apache.commons.math3.fraction.BigFraction;

/** Every step from {@code .lid} files to a system whose wires are chosen. */
public final class SystemPipeline {
  /**
   * What only a system takes from the command line.
   *
   * @param equalise whether short wires get more stations before queues grow
   * @param packet under static control, the iterations of a transaction; 0 for none
   */
  public record Options(boolean allowGenerators, boolean equalise, boolean isStatic, long packet) {}

  /** A system that can never run. */
  public static final class Deadlock extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Diagnostic diagnostic;
    private final transient Json document;
    private final transient Network network;

    private Deadlock(Network network, SystemModel.Rate rate) {
      super(null, null, false, false);
      diagnostic = RateFindings.deadlock(network, rate);
      document = RateFindings.deadDocument(network, rate);
      this.network = network;
    }

    public Network network() {
      return network;
    }

    public Diagnostic diagnostic() {
      return diagnostic;
    }

    public Json document() {
      return document;
    }
  }

  private static final int MOST_JITTER_STATIONS = 3;

  private final Settings settings;
  private final Options options;
  private final PassRunner passes;
  private final Diagnostics diagnostics;

  public SystemPipeline(
      Settings settings, Options options, PassRunner passes, Diagnostics diagnostics) {
    this.settings = settings;
    this.options = options;
    this.passes = passes;
    this.diagnostics = diagnostics;
  }

  public static boolean isSystemFile(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".lid");
  }

  /** {@code defines} are the values of {@code -D}. */
  public SystemDesign run(
      List<Path> files, List<String> defines, PreprocessorOptions preprocessing) {
    var functions = new CBlocks(settings, preprocessing, passes, diagnostics);
    var reader =
        new LidReader(
            files,
            new LidReader.Options(
                settings.top(), parameters(defines), settings.period(), options.allowGenerators()),
            function ->
                new LidReader.Ports(functions.inputs(function), functions.outputs(function)),
            diagnostics);
    Network network = jittered(passes.timed("elaborate", reader::network));
    diagnostics.stopIfErrors();
    var cores = new Cores(functions, diagnostics);
    try {
      var model =
          new SystemModel(
              network, part -> Stepper.firingOf(part.block(), cores.forVerilog(part)), diagnostics);
      var sizing = new QueueSizing(model, network);
      if (sizing.best().period() == null) {
        throw new Deadlock(network, sizing.best());
      }
      sizing = options.equalise() ? new QueueSizing(model, sizing.equalised()) : sizing;
      QueueSizing.Sized sized = size(sizing, network.location());
      QueueWarnings.report(model, network, sized, diagnostics);
      SystemPorts ports =
          SystemPorts.of(
              network,
              Objects.requireNonNullElse(settings.moduleName(), network.name()),
              options.isStatic());
      var design =
          new SystemDesign(
              settings,
              model,
              sizing,
              sized,
              ports,
              cores,
              Stream.concat(reader.filesRead().stream(), functions.filesRead().stream())
                  .distinct()
                  .toList(),
              null);
      return options.isStatic()
          ? passes.timed("schedule", () -> design.scheduled(options.packet(), diagnostics))
          : design;
    } catch (ArithmeticException e) {
      throw diagnostics.fatal(
          network.location(), "this system is too large to solve exactly: " + e.getMessage());
    }
  }

  /** The values that {@code -D} gives to parameters. */
  public static Map<String, String> parameters(List<String> defines) {
    var values = new LinkedHashMap<String, String>();
    defines.stream()
        .map(define -> define.split("=", 2))
        .forEach(parts -> values.put(parts[0], parts.length > 1 ? parts[1] : "1"));
    return values;
  }

  private Network jittered(Network network) {
    Long seed = settings.jitter();
    if (seed == null) {
      return network;
    }
    var random = new SplittableRandom(seed);
    return network.with(
        network.connections().stream()
            .map(
                wire ->
                    wire.withWire(
                        wire.repeaters() + random.nextInt(MOST_JITTER_STATIONS + 1), List.of()))
            .toList());
  }

  private QueueSizing.Sized size(QueueSizing sizing, Location system) {
    BufferGoal goal = settings.buffers();
    BigFraction best = requireNonNull(sizing.best().period());
    Long budget = goal.budget();
    if (budget != null) {
      QueueSizing.Sized fastest = sizing.sizeFor(best, goal.exact());
      return fastest.slots() <= budget
          ? fastest
          : sizing
              .frontier(goal.exact())
              .takeWhile(step -> step.slots() <= budget)
              .reduce((slower, faster) -> faster)
              .orElseThrow(
                  () ->
                      unmet(
                          system,
                          "--buffer-budget "
                              + budget
                              + " is too small; the least that works is "
                              + sizing.sizeFor(null, goal.exact()).slots()));
    }
    BigFraction period = settings.optimise() || goal.fewest() ? goal.period(best) : null;
    if (period != null && period.compareTo(best) < 0) {
      throw unmet(
          system,
          "no queues give a throughput of "
              + Json.fraction(period.reciprocal())
              + "; the best is "
              + Json.fraction(best.reciprocal()));
    }
    return sizing.sizeFor(period, goal.exact());
  }

  private static CheckFailedException unmet(Location system, String message) {
    return new CheckFailedException(Diagnostic.error(system, message));
  }
}
