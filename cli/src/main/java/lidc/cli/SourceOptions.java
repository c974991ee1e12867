package lidc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import lidc.cli.output.DependencyFile;
import lidc.cli.system.SystemPipeline;
import lidc.frontend.preprocess.PreprocessorOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The source files, and the options that gcc has too. */
final class SourceOptions {
  @Parameters(paramLabel = "FILE", arity = "1..*", description = "C source files, or .lid files.")
  List<Path> files = new ArrayList<>();

  @Option(names = "-I", paramLabel = "DIR", description = "Search DIR for headers.")
  List<Path> includeFolders = new ArrayList<>();

  @Option(names = "-D", paramLabel = "NAME[=VALUE]", description = "Define a macro.")
  List<String> defined = new ArrayList<>();

  @Option(names = "-U", paramLabel = "NAME", description = "Undefine a macro.")
  List<String> undefined = new ArrayList<>();

  @Option(names = "-include", paramLabel = "FILE", description = "Include FILE before each source.")
  List<Path> forcedIncludes = new ArrayList<>();

  @Option(names = "-E", description = "Only preprocess.")
  boolean preprocessOnly;

  @Option(
      names = {"-MD", "-MMD"},
      description = "Also write a dependency file for make.")
  boolean writeDependencies;

  @Option(names = "-MF", paramLabel = "FILE", description = "The name of the dependency file.")
  @Nullable String dependencyFile;

  @Option(names = "-MT", paramLabel = "NAME", description = "A target of the dependency rule.")
  List<String> dependencyTargets = new ArrayList<>();

  @Option(names = "-MQ", paramLabel = "NAME", description = "The same, quoted for make.")
  List<String> quotedTargets = new ArrayList<>();

  @Option(names = "-MP", description = "Give each header an empty rule.")
  boolean phonyHeaders;

  @Option(names = "-w", description = "Print no warnings or remarks.")
  boolean quiet;

  @Option(names = "-Werror", description = "Treat warnings as errors.")
  boolean warningsAreErrors;

  /** {@link Terminal} reads it from the command line, so that it also serves for wrong usage. */
  @Option(
      names = Terminal.COLOUR_OPTION,
      paramLabel = "WHEN",
      description = "Colour in messages: auto (default: on a terminal), always or never.")
  String colour = "auto";

  /** The targets that {@code -MT} and {@code -MQ} give, else the products, as make reads them. */
  List<String> targets(List<String> products) {
    boolean isGiven = !dependencyTargets.isEmpty() || !quotedTargets.isEmpty();
    return Stream.concat(
            dependencyTargets.stream(),
            (isGiven ? quotedTargets : products).stream().map(DependencyFile::target))
        .toList();
  }

  List<Path> cFiles() {
    return files.stream().filter(file -> !SystemPipeline.isSystemFile(file)).toList();
  }

  List<Path> systemFiles() {
    return files.stream().filter(SystemPipeline::isSystemFile).toList();
  }

  /** {@code command} tells in which order {@code -D} and {@code -U} stood. */
  PreprocessorOptions preprocessing(CommandSpec command) {
    Iterator<String> definitions = defined.iterator();
    Iterator<String> removals = undefined.iterator();
    var macros = new ArrayList<PreprocessorOptions.MacroOption>();
    for (ArgSpec matched : command.commandLine().getParseResult().matchedArgs()) {
      String name = matched instanceof OptionSpec option ? option.shortestName() : "";
      if (name.equals("-D")) {
        macros.add(new PreprocessorOptions.Define(definitions.next()));
      } else if (name.equals("-U")) {
        macros.add(new PreprocessorOptions.Undefine(removals.next()));
      }
    }
    return new PreprocessorOptions(includeFolders, macros, forcedIncludes);
  }
}
