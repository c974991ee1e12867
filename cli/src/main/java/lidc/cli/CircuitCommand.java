package lidc.cli;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import lidc.cli.check.JUnitReport;
import lidc.cli.cosim.ToolFailedException;
import lidc.cli.output.DependencyFile;
import lidc.cli.output.Json;
import lidc.cli.output.OutputFiles;
import lidc.cli.pipeline.Design;
import lidc.cli.pipeline.PassRunner;
import lidc.cli.pipeline.Pipeline;
import lidc.cli.pipeline.Settings;
import lidc.cli.system.CBlocks;
import lidc.cli.system.ExternalBlocks;
import lidc.cli.system.SystemDesign;
import lidc.cli.system.SystemPipeline;
import lidc.cli.system.SystemReport;
import lidc.frontend.CFrontEnd;
import lidc.frontend.lid.LidReader;
import lidc.frontend.preprocess.Preprocessed;
import lidc.frontend.preprocess.PreprocessorOptions;
import lidc.ir.cdfg.Program;
import lidc.ir.handshake.DotPrinter;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import lidc.ir.target.Target;
import lidc.sim.call.CheckFailedException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A command that builds a circuit. Every way in which it can end gets its exit code here. */
@Command(
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    sortOptions = false,
    abbreviateSynopsis = true)
abstract class CircuitCommand {
  @Mixin final CircuitOptions circuit = new CircuitOptions();
  @Mixin final SourceOptions sources = new SourceOptions();
  @Mixin final ProfileOptions profile = new ProfileOptions();
  @Mixin final BenchOptions bench = new BenchOptions();
  @Mixin final PassOptions passes = new PassOptions();

  @Option(
      names = "--json",
      paramLabel = "FILE",
      description = "Write the result as JSON; - is standard output.")
  @Nullable String json;

  @Option(
      names = "--dot",
      paramLabel = "FILE",
      description = "Write the circuit as a Graphviz graph.")
  @Nullable String dot;

  @Mixin final HtmlOptions html = new HtmlOptions();
  @Mixin final CheckOptions checks = new CheckOptions();

  @Spec @Nullable CommandSpec spec;

  /** Does the command's own work, and gives the exit code. */
  abstract int finish(Design design, Invocation invocation);

  /** The same for a system. */
  abstract int finish(SystemDesign design, Invocation invocation);

  /** Ends the command for a system that can never run. */
  int finish(SystemPipeline.Deadlock dead, Invocation invocation) {
    throw invocation.diagnostics().fatal(dead.diagnostic());
  }

  final boolean isSystem() {
    return sources.files.stream().allMatch(SystemPipeline::isSystemFile);
  }

  final boolean stopsEarly() {
    return sources.preprocessOnly || passes.stopAfter != null;
  }

  /** Rejects options that make no sense, before any work is done. */
  abstract void checkUsage();

  /** Whether the command itself runs the test bench. */
  boolean runsMain() {
    return false;
  }

  /** The file for text that takes the place of the result, as with {@code -E}. */
  String earlyOutput() {
    return OutputFiles.STANDARD_OUTPUT;
  }

  /** The file that a dependency rule says how to make. */
  String product(String moduleName) {
    return moduleName + ".v";
  }

  /** The other files that the same rule makes. */
  List<String> byproducts() {
    return List.of();
  }

  boolean verifiesPasses() {
    return false;
  }

  /** Whether the command ends with one circuit, which requirements can be about. */
  boolean buildsOneCircuit() {
    return true;
  }

  final int run(List<String> mainArguments, List<Path> optionFiles, Terminal terminal) {
    var diagnostics = new Diagnostics(warningPolicy(), terminal::show);
    try (var files = new OutputFiles(terminal.out(), diagnostics)) {
      checkSharedUsage(mainArguments);
      checkUsage();
      var invocation =
          new Invocation(
              new StandardInput(terminal.in()),
              terminal,
              diagnostics,
              files,
              new PassRunner(passes.controls(verifiesPasses()), terminal.err()),
              mainArguments,
              new Results());
      invocation.hasRead(namedInputs(optionFiles));
      terminal.showProgress(Activity.of(invocation));
      return run(invocation);
    } catch (UsageException | OutputFiles.ClashException e) {
      throw new ParameterException(requireNonNull(spec).commandLine(), e.getMessage());
    } catch (InputRejectedException unwritableReport) {
      return ExitCode.INPUT_REJECTED;
    }
  }

  private List<Path> namedInputs(List<Path> optionFiles) {
    Stream<Path> target =
        Stream.of(circuit.target).filter(name -> !Target.BUILT_IN.contains(name)).map(Path::of);
    return Stream.of(
            sources.files.stream(), optionFiles.stream(), target, Stream.ofNullable(profile.use))
        .flatMap(paths -> paths)
        .toList();
  }

  private void checkSharedUsage(List<String> mainArguments) {
    UsageException.require(
        Terminal.COLOUR_CHOICES.contains(sources.colour),
        "%s does not take '%s'%s"
            .formatted(
                Terminal.COLOUR_OPTION,
                sources.colour,
                Spelling.hintOrList(sources.colour, Terminal.COLOUR_CHOICES)));
    UsageException.require(
        !OutputFiles.STANDARD_OUTPUT.equals(checks.junit), "--junit takes a file");
    UsageException.require(bench.maxCycles > 0, "--max-cycles must be at least 1");
    UsageException.require(
        runsMain() || profile.runsMain() || (mainArguments.isEmpty() && bench.arguments.isEmpty()),
        "without --profile or --testbench this command does not run main, so it takes no --arg, and nothing may follow --");
    UsageException.require(
        isSystem() || (circuit.control == null && circuit.packet == null),
        "--control and --packet take a system (FILE.lid)");
    UsageException.require(
        checks.requirements().isEmpty() || (buildsOneCircuit() && !stopsEarly()),
        "a requirement is about one circuit, which explore, a graph, -E and --stop-after do not give");
    UsageException.require(
        checks.cycles == null || !isSystem() || runsMain(),
        "a system has no calls to predict; give --require-cycles to sim, or use --require-ii");
  }

  private int run(Invocation invocation) {
    var verdicts = new Verdicts(invocation);
    try {
      return complete(invocation, verdicts);
    } catch (UsageException | OutputFiles.ClashException e) {
      throw e;
    } catch (InputRejectedException e) {
      return stop(ExitCode.INPUT_REJECTED, null, invocation, verdicts);
    } catch (CheckFailedException e) {
      invocation.show(e.diagnostic());
      return stop(ExitCode.CHECK_FAILED, e.diagnostic(), invocation, verdicts);
    } catch (ToolFailedException e) {
      Diagnostic reason = Diagnostic.error(Location.NONE, String.valueOf(e.getMessage()));
      invocation.show(reason);
      return stop(ExitCode.TOOL_FAILED, reason, invocation, verdicts);
    } catch (RuntimeException | VirtualMachineError e) {
      Mishap mishap = Mishap.of(e);
      return stop(mishap.exitCode(), report(mishap, invocation.err()), invocation, verdicts);
    }
  }

  private int complete(Invocation invocation, Verdicts verdicts) {
    OutputFiles files = invocation.files();
    html.prepare(invocation);
    int exitCode = execute(invocation);
    if (!verdicts.meets(checks.requirements())) {
      exitCode = ExitCode.CHECK_FAILED;
    }
    if (exitCode != ExitCode.DONE) {
      files.dropProducts();
    }
    Json document = invocation.results().document;
    if (json != null && document != null) {
      files.write(json, document);
    }
    html.write(invocation, verdicts::all);
    if (checks.junit != null) {
      files.write(checks.junit, JUnitReport.print(suiteName(), verdicts.all()));
    }
    invocation.passes().printTimes();
    invocation.diagnostics().stopIfErrors();
    files.commit();
    return exitCode;
  }

  /** A run that stops writes only the reports of its checks; old ones would tell of success. */
  private int stop(
      int exitCode, @Nullable Diagnostic reason, Invocation invocation, Verdicts verdicts) {
    OutputFiles files = invocation.files();
    files.dropAll();
    if (checks.junit != null) {
      files.write(checks.junit, JUnitReport.print(suiteName(), verdicts.stopped(exitCode, reason)));
    }
    if (exitCode == ExitCode.CHECK_FAILED) {
      html.write(invocation, () -> verdicts.stopped(exitCode, reason));
    }
    files.commit();
    return exitCode;
  }

  /** It follows from the command line alone, so a build that fails has the same one. */
  private String suiteName() {
    String file = DependencyFile.sibling(String.valueOf(sources.files.get(0).getFileName()), "");
    return Objects.requireNonNullElse(
            circuit.moduleName, Objects.requireNonNullElse(circuit.top, file))
        + "."
        + requireNonNull(spec).name();
  }

  /** Builds the circuit, and finishes with it. */
  int execute(Invocation invocation) {
    Diagnostics diagnostics = invocation.diagnostics();
    OutputFiles files = invocation.files();
    Settings settings = circuit.settings(diagnostics);
    PreprocessorOptions preprocessing = sources.preprocessing(requireNonNull(spec));
    if (isSystem()) {
      return executeSystem(settings, preprocessing, invocation);
    }
    UsageException.require(!circuit.equalise, "--equalise takes a system");
    List<Preprocessed> units =
        invocation
            .passes()
            .timed(
                "preprocess",
                () -> CFrontEnd.preprocess(sources.cFiles(), preprocessing, diagnostics));
    units.forEach(unit -> invocation.hasRead(unit.files()));
    if (sources.preprocessOnly) {
      var text = new ByteArrayOutputStream();
      units.forEach(unit -> text.writeBytes(unit.text()));
      files.write(earlyOutput(), text.toByteArray());
      writeDependencies(earlyOutput(), invocation);
      return ExitCode.DONE;
    }
    try {
      Design design =
          new Pipeline(settings, invocation.passes(), diagnostics)
              .run(
                  units,
                  program -> {
                    CheckedRun.checkUsage(program, bench.arguments, invocation);
                    bindBlocks(program, settings, invocation);
                  },
                  profile.source(bench, invocation, runsMain()));
      diagnostics.stopIfErrors();
      if (dot != null) {
        files.write(dot, DotPrinter.print(design.circuit()));
      }
      invocation.results().design = design;
      int exitCode = finish(design, invocation);
      writeDependencies(product(design.moduleName()), invocation);
      return exitCode;
    } catch (PassRunner.Stopped stopped) {
      files.write(earlyOutput(), stopped.text());
      return ExitCode.DONE;
    }
  }

  private int executeSystem(
      Settings settings, PreprocessorOptions preprocessing, Invocation invocation) {
    UsageException.require(
        !sources.preprocessOnly
            && passes.stopAfter == null
            && !profile.runsMain()
            && profile.use == null
            && circuit.buffers.phase == null
            && bench.arguments.isEmpty()
            && invocation.mainArguments().isEmpty(),
        "a system has no main and no passes of its own, so it takes no -E, --stop-after, --profile, --phase, --arg or --");
    var options = circuit.forSystem();
    SystemDesign design;
    try {
      design =
          new SystemPipeline(settings, options, invocation.passes(), invocation.diagnostics())
              .run(sources.files, sources.defined, preprocessing);
    } catch (SystemPipeline.Deadlock dead) {
      return finish(dead, invocation);
    }
    invocation.diagnostics().stopIfErrors();
    invocation.hasRead(design.filesRead());
    writeDependencies(product(design.ports().moduleName()), invocation);
    if (dot != null) {
      invocation.files().write(dot, SystemReport.dot(design.network()));
    }
    invocation.results().system = design;
    return finish(design, invocation);
  }

  /** Lets a C program call the blocks of any .lid files. */
  final void bindBlocks(Program program, Settings settings, Invocation invocation) {
    if (sources.systemFiles().isEmpty()) {
      return;
    }
    Diagnostics diagnostics = invocation.diagnostics();
    var blocks =
        new ExternalBlocks(
            sources.systemFiles(),
            new LidReader.Options(
                null,
                SystemPipeline.parameters(sources.defined),
                settings.period(),
                circuit.allowGenerators),
            new CBlocks(
                settings,
                sources.preprocessing(requireNonNull(spec)),
                invocation.passes(),
                diagnostics),
            diagnostics);
    blocks.bind(program, runsMain());
    invocation.hasRead(blocks.filesRead());
  }

  private void writeDependencies(String product, Invocation invocation) {
    if (!sources.writeDependencies && sources.dependencyFile == null) {
      return;
    }
    String named =
        product.equals(OutputFiles.STANDARD_OUTPUT)
            ? DependencyFile.sibling(sources.files.get(0).getFileName().toString(), ".v")
            : product;
    List<String> targets =
        sources.targets(Stream.concat(Stream.of(named), byproducts().stream()).toList());
    // A pipe is gone by the next run of make.
    List<Path> headers =
        invocation.results().filesRead.stream()
            .filter(file -> !sources.files.contains(file) && Files.isRegularFile(file))
            .toList();
    invocation
        .files()
        .writeProduct(
            Objects.requireNonNullElse(sources.dependencyFile, DependencyFile.sibling(named, ".d")),
            DependencyFile.print(targets, sources.files, headers, sources.phonyHeaders));
  }

  private Diagnostics.Warnings warningPolicy() {
    if (sources.quiet) {
      return Diagnostics.Warnings.DROPPED;
    }
    return sources.warningsAreErrors ? Diagnostics.Warnings.ERRORS : Diagnostics.Warnings.SHOWN;
  }

  private Diagnostic report(Mishap mishap, PrintStream err) {
    err.println(mishap.line() + (passes.debug || !mishap.isOwn() ? "" : " (--debug shows more)"));
    if (passes.debug) {
      mishap.cause().printStackTrace(err);
    }
    return Diagnostic.error(Location.NONE, mishap.message());
  }
}
