package lidc.cli;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import lidc.cli.pipeline.Settings;
import lidc.frontend.CFrontEnd;
import lidc.frontend.preprocess.Preprocessed;
import lidc.ir.source.Diagnostics;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** A set of the options that shape a circuit, which can be extended, and spelt out again. */
final class Variant {
  private static final Set<String> FOR_PREPROCESSOR = Set.of("-I", "-D", "-U", "-include");

  /** Stands for the sources, without which the options cannot be parsed. */
  private static final String SOURCES = "FILE";

  @Mixin final CircuitOptions circuit = new CircuitOptions();
  @Mixin final SourceOptions sources = new SourceOptions();

  private final CommandLine parser;

  private Variant(List<String> words) {
    parser = new CommandLine(this).setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
    parser.parseArgs(Main.detach(Stream.concat(Stream.of(SOURCES), words.stream()).toList()));
  }

  /** The options of a command line that shape its circuit. */
  static Variant of(ParseResult commandLine) {
    return new Variant(new Variant(List.of()).shapingWords(commandLine));
  }

  /** These options and then some more, which win where the two disagree. */
  Variant with(List<String> more) {
    String context = "--vary '" + String.join(" ", more) + "': ";
    try {
      Variant added = new Variant(more);
      UsageException.require(
          added.sources.files.size() == 1
              && added.parser.getParseResult().matchedOptions().stream().allMatch(this::shapes),
          context + "only options that shape a circuit can vary");
      return new Variant(Stream.concat(words().stream(), added.words().stream()).toList());
    } catch (ParameterException e) {
      throw new UsageException(context + e.getMessage());
    }
  }

  boolean has(String option) {
    return parser.getParseResult().hasMatchedOption(option);
  }

  Settings settings(Diagnostics diagnostics) {
    return circuit.settings(diagnostics);
  }

  List<Preprocessed> preprocess(List<Path> files, Diagnostics diagnostics) {
    return CFrontEnd.preprocess(files, sources.preprocessing(parser.getCommandSpec()), diagnostics);
  }

  /** The options as a shell, or an option file, reads them. */
  String spelling() {
    return words().stream().map(Variant::quote).collect(joining(" "));
  }

  /** An interactive shell expands {@code !} even between double quotes. */
  static String quote(String word) {
    return word.matches("[\\w=,./:+-]+")
        ? word
        : '"' + word.replaceAll("[\"$`\\\\]", "\\\\$0").replace("!", "\"\\!\"") + '"';
  }

  private List<String> words() {
    return shapingWords(parser.getParseResult());
  }

  private List<String> shapingWords(ParseResult parsed) {
    return wordsOf(parsed, this::shapes);
  }

  /**
   * Some options of a command line, in their order, and without those that a later one overrides.
   */
  static List<String> wordsOf(ParseResult parsed, Predicate<OptionSpec> isWanted) {
    var words = new ArrayList<String>();
    var seen = new HashMap<ArgSpec, Integer>();
    for (ArgSpec matched : parsed.matchedArgs()) {
      if (matched instanceof OptionSpec option && isWanted.test(option)) {
        int turn = seen.merge(option, 1, Integer::sum);
        List<String> values = option.originalStringValues();
        if (option.isMultiValue()) {
          words.addAll(spell(option, values.get(turn - 1)));
        } else if (turn == 1) {
          words.addAll(spell(option, values.get(values.size() - 1)));
        }
      }
    }
    return words;
  }

  private static List<String> spell(OptionSpec option, String value) {
    String name = option.longestName();
    if (option.arity().max() == 0) {
      return Boolean.TRUE.equals(option.getValue()) ? List.of(name) : List.of();
    }
    // By itself, a value that starts with @ would name an option file.
    return name.equals("-O") || value.startsWith("@")
        ? List.of(name + (name.startsWith("--") ? "=" : "") + value)
        : List.of(name, value);
  }

  private boolean shapes(OptionSpec option) {
    return FOR_PREPROCESSOR.contains(option.longestName())
        || parser.getCommandSpec().mixins().values().stream()
            .filter(mixin -> mixin.userObject() instanceof CircuitOptions)
            .anyMatch(mixin -> mixin.findOption(option.longestName()) != null);
  }
}
