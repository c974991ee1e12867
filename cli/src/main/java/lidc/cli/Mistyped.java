package lidc.cli;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import lidc.ir.source.Spelling;
import picocli.CommandLine;
import picocli.CommandLine.UnmatchedArgumentException;

/** Says what a word of the command line that lidc does not know may have meant. */
final class Mistyped {
  private static final int SHORTEST_PREFIX = 3;

  private Mistyped() {}

  /** {@code everyCommand} gives a parser that has all commands, and not only the one in use. */
  static String explain(UnmatchedArgumentException fault, Supplier<CommandLine> everyCommand) {
    String word = fault.getUnmatched().get(0);
    CommandLine command = fault.getCommandLine();
    Map<String, CommandLine> commands = everyCommand.get().getSubcommands();
    if (!word.startsWith("-")) {
      return "unknown command '" + word + "'" + Spelling.hintOrList(word, commands.keySet());
    }
    String option = word.split("=", 2)[0];
    List<String> takers =
        commands.keySet().stream()
            .filter(name -> optionsOf(requireNonNull(commands.get(name))).contains(option))
            .toList();
    if (takers.isEmpty()) {
      return "unknown option '" + option + "'" + hint(option, optionsOf(command));
    }
    return command.getParent() == null
        ? "'" + option + "' must follow a command: " + Spelling.alternatives(takers)
        : "'%s' is not an option of %s; give it to %s"
            .formatted(option, command.getCommandName(), Spelling.alternatives(takers));
  }

  private static Set<String> optionsOf(CommandLine command) {
    return command.getCommandSpec().optionsMap().keySet();
  }

  /** Dashes do not count towards likeness, and the start of a name stands for the whole. */
  private static String hint(String option, Set<String> known) {
    String bare = bare(option);
    List<String> longer =
        known.stream()
            .filter(name -> bare.length() >= SHORTEST_PREFIX && bare(name).startsWith(bare))
            .toList();
    String nearest = Spelling.nearest(bare, known.stream().map(Mistyped::bare).toList()).orElse("");
    return Spelling.suggest(
        longer.isEmpty()
            ? known.stream().filter(name -> bare(name).equals(nearest)).toList()
            : longer);
  }

  private static String bare(String option) {
    return option.replaceFirst("^-+", "");
  }
}
