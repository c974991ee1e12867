package lidc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lidc.frontend.preprocess.Preprocessor;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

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

  private static final Pattern ATTACHED =
      Pattern.compile(
          "(-MF|-MT|-MQ|-include|" + Terminal.COLOUR_OPTION + "=)(\\S.*)", Pattern.DOTALL);

  /** The words of gcc that stand for an option and its value. */
  private static final Map<String, String> SHORTHANDS =
      Map.of(
          Terminal.COLOUR_OPTION,
          Terminal.COLOUR_OPTION + "=always",
          "-fno-diagnostics-color",
          Terminal.COLOUR_OPTION + "=never");

  @Option(names = "--stream-header", description = "Print lidc/stream.h, for another C compiler.")
  boolean printsStreamHeader;

  private Main() {}

  public static void main(String[] arguments) {
    var hook = new Thread(Main::reportInterruption);
    Runtime.getRuntime().addShutdownHook(hook);
    int exitCode = run(arguments, StandardOutput.open(), System.err);
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException interrupted) {
      // The signal decides the exit code.
      return;
    }
    System.exit(exitCode);
  }

  /** The run goes on while Java shuts down, and would report the tools that are being stopped. */
  private static void reportInterruption() {
    synchronized (System.err) {
      System.err.println("lidc: error: interrupted");
      System.err.close();
    }
  }

  /** Runs one command line and gives its exit code. Several may run at once. */
  public static int run(String[] arguments, PrintStream out, PrintStream err) {
    return run(
        List.of(arguments),
        new Terminal(out, err, Boolean.getBoolean("lidc.terminal"), System.getenv()));
  }

  static int run(List<String> arguments, Terminal terminal) {
    var task =
        new FutureTask<>(
            () -> {
              int exitCode = expandAndDispatch(arguments, terminal);
              terminal.out().flush();
              return exitCode;
            });
    try {
      deepThread(task).start();
      return task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return ExitCode.INTERNAL_FAULT;
    } catch (ExecutionException | OutOfMemoryError e) {
      Mishap mishap = Mishap.of(e instanceof ExecutionException ? requireNonNull(e.getCause()) : e);
      terminal.err().println(mishap.line());
      return mishap.exitCode();
    }
  }

  static Thread deepThread(Runnable task) {
    var thread = new Thread(null, task, "lidc", STACK_BYTES);
    thread.setDaemon(true);
    return thread;
  }

  private static int expandAndDispatch(List<String> arguments, Terminal terminal) {
    try (terminal) {
      terminal.chooseColour(List.of(detach(arguments)));
      OptionFiles expanded;
      try {
        expanded = OptionFiles.of(arguments, new Diagnostics(terminal::show));
      } catch (InputRejectedException reported) {
        return ExitCode.WRONG_USAGE;
      }
      return dispatch(expanded.words(), expanded.files(), terminal);
    }
  }

  private static int dispatch(List<String> arguments, List<Path> optionFiles, Terminal terminal) {
    int end = arguments.contains("--") ? arguments.indexOf("--") : arguments.size();
    List<String> forMain = arguments.subList(Math.min(end + 1, arguments.size()), arguments.size());
    String[] words = detach(arguments.subList(0, end));
    terminal.chooseColour(List.of(words));
    CommandLine parser = parser(arguments.isEmpty() ? "" : arguments.get(0));
    parser.setOut(new PrintWriter(terminal.out(), true, UTF_8));
    try {
      ParseResult parsed = parser.parseArgs(words);
      if (CommandLine.printHelpIfRequested(parsed)) {
        return ExitCode.DONE;
      }
      if (parser.<Main>getCommand().printsStreamHeader) {
        terminal.out().writeBytes(Preprocessor.streamHeader());
        return ExitCode.DONE;
      }
      if (!parsed.hasSubcommand()) {
        parser.usage(terminal.err());
        return ExitCode.WRONG_USAGE;
      }
      return ((CircuitCommand) parsed.subcommand().commandSpec().userObject())
          .run(forMain, optionFiles, terminal);
    } catch (ParameterException e) {
      String message =
          e instanceof UnmatchedArgumentException unknown && !unknown.getUnmatched().isEmpty()
              ? Mistyped.explain(unknown, () -> parser(""))
              : String.valueOf(e.getMessage());
      terminal.show(Diagnostic.error(Location.NONE, message));
      String command = e.getCommandLine().getCommandSpec().qualifiedName();
      terminal.err().println("Try '" + command + " --help'.");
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
    commands.put("equiv", EquivCommand::new);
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
              Matcher attached = ATTACHED.matcher(SHORTHANDS.getOrDefault(argument, argument));
              return attached.matches()
                  ? Stream.of(attached.group(1).replace("=", ""), attached.group(2))
                  : Stream.of(argument);
            })
        .toArray(String[]::new);
  }
}
