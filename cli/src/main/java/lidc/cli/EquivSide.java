package lidc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import lidc.cli.cosim.VerilogImport;
import lidc.cli.equiv.Side;
import lidc.cli.pipeline.Design;
import lidc.cli.pipeline.PassRunner;
import lidc.cli.pipeline.Pipeline;
import lidc.cli.pipeline.Settings;
import lidc.cli.system.SystemDesign;
import lidc.cli.system.SystemPipeline;
import lidc.frontend.CFrontEnd;
import lidc.frontend.preprocess.Preprocessed;
import lidc.frontend.preprocess.PreprocessorOptions;
import lidc.ir.cdfg.Memory;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.system.Network;
import lidc.sim.call.CheckFailedException;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The files and the options of one side of {@code equiv}, and the design that they give. */
final class EquivSide {
  @Mixin final CircuitOptions circuit = new CircuitOptions();
  @Mixin final SourceOptions sources = new SourceOptions();
  @Mixin final ProfileOptions profile = new ProfileOptions();
  @Mixin final PassOptions passes = new PassOptions();

  private final CommandLine parser;
  private final String label;

  /** {@code own} are its options, as {@code option} gave them; they follow those of the command. */
  EquivSide(String label, Path file, ParseResult command, String option, String own) {
    this.label = label;
    parser = new CommandLine(this).setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
    var words =
        new ArrayList<>(
            Variant.wordsOf(
                command, given -> parser.getCommandSpec().findOption(given.longestName()) != null));
    words.add(0, file.toString().startsWith("-") ? "./" + file : file.toString());
    words.addAll(VariantOptions.split(option, own));
    try {
      parser.parseArgs(Main.detach(words));
    } catch (ParameterException e) {
      throw new UsageException(option + " '" + own + "': " + e.getMessage());
    }
    UsageException.require(
        !sources.preprocessOnly && passes.stopAfter == null && profile.save == null,
        "equiv takes no -E, --stop-after or --profile-save");
    UsageException.require(
        !circuit.bus.options().hasBus(), "equiv compares memory ports, so it takes no bus");
  }

  Side build(BenchOptions bench, Invocation invocation) {
    // The remarks of two builds would bury the verdict.
    var diagnostics =
        new Diagnostics(
            message -> {
              if (message.severity() != Diagnostic.Severity.REMARK) {
                invocation.diagnostics().report(message);
              }
            });
    invocation.hasRead(sources.files);
    Settings settings = circuit.settings(diagnostics);
    if (sources.files.stream().anyMatch(EquivSide::isVerilog)) {
      UsageException.require(sources.files.size() == 1, "equiv takes one Verilog file for a side");
      UsageException.require(
          circuit.top == null || circuit.top.matches("\\w+"), "--top takes the name of a module");
      return Side.of(
          label,
          VerilogImport.read(sources.files.get(0), circuit.top, diagnostics),
          settings.memoryLatency());
    }
    var runner = new PassRunner(passes.controls(false), invocation.err());
    PreprocessorOptions preprocessing = sources.preprocessing(parser.getCommandSpec());
    if (sources.cFiles().isEmpty()) {
      return buildSystem(settings, preprocessing, runner, invocation.reportingTo(diagnostics));
    }
    UsageException.require(
        sources.systemFiles().isEmpty(),
        "for C that calls blocks, give equiv the Verilog that compile writes");
    List<Preprocessed> units = CFrontEnd.preprocess(sources.files, preprocessing, diagnostics);
    units.forEach(unit -> invocation.hasRead(unit.files()));
    Design design =
        new Pipeline(settings, runner, diagnostics)
            .run(units, program -> {}, profile.source(bench, invocation, false));
    diagnostics.stopIfErrors();
    if (design.kernel().memories().stream().anyMatch(m -> m.kind() == Memory.Kind.CONSOLE)) {
      diagnostics.warning(design.top().location(), "what this function prints is not compared");
    }
    return Side.of(label, design);
  }

  private Side buildSystem(
      Settings settings, PreprocessorOptions preprocessing, PassRunner runner, Invocation run) {
    SystemDesign design;
    try {
      design =
          new SystemPipeline(settings, circuit.forSystem(), runner, run.diagnostics())
              .run(sources.files, sources.defined, preprocessing);
    } catch (SystemPipeline.Deadlock dead) {
      throw new CheckFailedException(dead.diagnostic());
    }
    run.diagnostics().stopIfErrors();
    run.hasRead(design.filesRead());
    for (Network.Terminal terminal : design.network().terminals()) {
      if (design.control() != null && terminal.steady()) {
        throw run.diagnostics()
            .fatal(
                terminal.location(),
                "equiv stalls every port, which static control does not allow for a steady one; compare traces");
      }
    }
    return Side.of(label, design);
  }

  private static boolean isVerilog(Path file) {
    return Stream.of(".v", ".sv").anyMatch(file.toString().toLowerCase(Locale.ROOT)::endsWith);
  }
}
