package lidc.cli.manual;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Prints the commands as one page of roff, in which an option that all of them take stands once.
 * picocli's own generator writes AsciiDoc, which would take a second tool.
 */
final class ManPage {
  private final StringBuilder text = new StringBuilder();

  private ManPage() {}

  static String print(CommandSpec lidc) {
    List<CommandSpec> commands =
        lidc.subcommands().values().stream().map(CommandLine::getCommandSpec).toList();
    var page = new ManPage();
    page.head(lidc, commands);
    page.options(commands);
    page.tail();
    return page.text.toString();
  }

  private void head(CommandSpec lidc, List<CommandSpec> commands) {
    line(".TH LIDC 1 \"\" \"" + escape(lidc.version()[0]) + "\" \"User Commands\"");
    line(".nh");
    line(".ad l");
    line(".SH NAME");
    line("lidc \\- compile C to latency\\-insensitive Verilog");
    line(".SH SYNOPSIS");
    line(
        "\\fBlidc\\fR \\fICOMMAND\\fR [\\fIOPTION\\fR...] \\fIFILE\\fR... [\\fB\\-\\-\\fR \\fIARG\\fR...]");
    line(".SH DESCRIPTION");
    prose(lidc.usageMessage().description());
    prose(
        "The files are C sources, or .lid files that describe a system.",
        "What follows -- goes to the program's main.",
        "An argument @FILE stands for the words in that file.");
    line(".SH COMMANDS");
    commands.forEach(command -> entry(bold(command.name()), command.usageMessage().description()));
  }

  private void options(List<CommandSpec> commands) {
    List<OptionSpec> common =
        visible(commands.get(0)).stream()
            .filter(option -> commands.stream().allMatch(other -> has(other.options(), option)))
            .toList();
    line(".SH OPTIONS OF EVERY COMMAND");
    common.forEach(this::option);
    for (CommandSpec command : commands) {
      line(".SH OPTIONS OF " + command.name().toUpperCase(Locale.ROOT));
      visible(command).stream().filter(option -> !has(common, option)).forEach(this::option);
    }
  }

  private static List<OptionSpec> visible(CommandSpec command) {
    return command.options().stream().filter(option -> !option.hidden()).toList();
  }

  private static boolean has(List<OptionSpec> options, OptionSpec wanted) {
    return options.stream()
        .anyMatch(
            option ->
                option.longestName().equals(wanted.longestName())
                    && Arrays.equals(option.description(), wanted.description()));
  }

  private void option(OptionSpec option) {
    String names = Arrays.stream(option.names()).map(ManPage::bold).collect(joining(", "));
    String value = option.arity().max() == 0 ? "" : " \\fI" + escape(option.paramLabel()) + "\\fR";
    entry(names + value, option.description());
  }

  private void tail() {
    line(".SH EXIT STATUS");
    entry(bold("0"), "Done, and every check held.");
    entry(bold("1"), "The input was rejected, or an output cannot be written.");
    entry(bold("2"), "Wrong usage.");
    entry(bold("3"), "A check failed.");
    entry(bold("4"), "An outside tool is missing or failed.");
    entry(bold("70"), "A fault in lidc; --debug adds the stack trace.");
    line(".SH ENVIRONMENT");
    entry(bold("JAVA_HOME"), "The Java to run; otherwise the one on the PATH.");
    entry(bold("LIDC_JAVA_OPTIONS"), "Options for Java, such as -Xmx8g.");
    line(".SH SEE ALSO");
    prose("The manual and the examples, in share/doc/lidc of the installation.");
  }

  private void entry(String term, String... description) {
    line(".TP");
    line(term);
    prose(description);
  }

  /** The zero-width start keeps a line that begins with a dot or a quote from being a request. */
  private void prose(String... lines) {
    Arrays.stream(lines).flatMap(String::lines).forEach(line -> line("\\&" + escape(line)));
  }

  private void line(String roff) {
    text.append(roff).append('\n');
  }

  private static String bold(String word) {
    return "\\fB" + escape(word) + "\\fR";
  }

  private static String escape(String words) {
    return words.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq");
  }
}
