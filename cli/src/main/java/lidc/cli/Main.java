package lidc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The {@code lidc} command. */
@Command(
    name = "lidc",
    description = "Compiles C to latency-insensitive Verilog, and simulates it.",
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nRun 'lidc COMMAND --help' for a command's options.")
public final class Main {
  /** Passes recurse as deep as the program's nesting, which the front end limits. */
  private static final long STACK_BYTES = 512L << 20;

  private static final Pattern ATTACHED = Pattern.compile("(-MF|-MT|-include)(\\S.*)");

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(arguments, System.out, System.err));
  }

  /** Runs one command line and gives its exit code. Several may run at once. */
  public static int run(String[] arguments, PrintStream out, PrintStream err) {
    var task = new FutureTask<>(() -> expandAndDispatch(List.of(arguments), out, err));
    var thread = new Thread(null, task, "lidc", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    try {
      return task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return ExitCode.INTERNAL_FAULT;
    } catch (ExecutionException e) {
      err.println("lidc: internal error: " + e.getCause());
      return ExitCode.INTERNAL_FAULT;
    } finally {
      out.flush();
    }
  }

  private static int expandAndDispatch(List<String> arguments, PrintStream out, PrintStream err) {
    List<String> expanded;
    try {
      expanded = OptionFiles.expand(arguments, new Diagnostics(fault -> err.print(fault.render())));
    } catch (InputRejectedException reported) {
      return ExitCode.WRONG_USAGE;
    }
    return dispatch(expanded, out, err);
  }

  private static int dispatch(List<String> arguments, PrintStream out, PrintStream err) {
    int end = arguments.contains("--") ? arguments.indexOf("--") : arguments.size();
    List<String> forMain = arguments.subList(Math.min(end + 1, arguments.size()), arguments.size());
    CommandLine parser = parser(arguments.isEmpty() ? "" : arguments.get(0));
    parser.setOut(new PrintWriter(out, true, UTF_8));
    try {
      ParseResult parsed = parser.parseArgs(detach(arguments.subList(0, end)));
      if (CommandLine.printHelpIfRequested(parsed)) {
        return ExitCode.DONE;
      }
      if (!parsed.hasSubcommand()) {
        parser.usage(err);
        return ExitCode.WRONG_USAGE;
      }
      return ((CircuitCommand) parsed.subcommand().commandSpec().userObject())
          .run(forMain, out, err);
    } catch (ParameterException e) {
      err.println("lidc: error: " + e.getMessage());
      CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
      err.println("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
      return ExitCode.WRONG_USAGE;
    }
  }

  /** Reading a command's options takes time, so the others are left out if one is named. */
  public static CommandLine parser(String first) {
    var commands = new LinkedHashMap<String, Supplier<CircuitCommand>>();
    commands.put("compile", CompileCommand::new);
    commands.put("sim", SimCommand::new);
    commands.put("cosim", CosimCommand::new);
    commands.put("analyze", AnalyzeCommand::new);
    commands.put("explore", ExploreCommand::new);
    if (commands.containsKey(first)) {
      commands.keySet().retainAll(Set.of(first));
    }
    var parser = new CommandLine(new Main());
    commands.forEach((name, command) -> parser.addSubcommand(name, command.get()));
    return parser
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpWidth(100);
  }

  static String[] detach(List<String> arguments) {
    return arguments.stream()
        .flatMap(
            argument -> {
              Matcher attached = ATTACHED.matcher(argument);
              return attached.matches()
                  ? Stream.of(attached.group(1), attached.group(2))
                  : Stream.of(argument);
            })
        .toArray(String[]::new);
  }
}
