package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.NoSuchFileException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The command line of {@code bench/run}. */
@Command(name = "bench/run", description = "Benchmarks and random tests of lidc.")
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(lidc.cli.Main::run, arguments, System.out, System.err));
  }

  static int run(Lidc lidc, String[] arguments, PrintStream out, PrintStream err) {
    return new CommandLine(new Main())
        .addSubcommand(new SuiteCommand(lidc, out))
        .addSubcommand(new TableCommand(lidc, out))
        .addSubcommand(new AreaCommand(lidc, out))
        .addSubcommand(new CasesCommand(lidc, out))
        .addSubcommand(new FuzzCommand(lidc, out))
        .addSubcommand(new ProgramCommand(out))
        .addSubcommand(new MutateCommand(lidc, out))
        .addSubcommand(new UlpsCommand(out))
        .addSubcommand(new GraphsCommand(lidc, out))
        .addSubcommand(new ScalingCommand(out))
        .addSubcommand(new SpeedCommand(out))
        .addSubcommand(new ControlCommand(lidc, out))
        .addSubcommand(new TimingCommand(lidc, out))
        .addSubcommand(new AxiCommand(lidc, out))
        .addSubcommand(new CharacteriseCommand(out))
        .setExpandAtFiles(false)
        .setOut(new PrintWriter(out, true, UTF_8))
        .setErr(new PrintWriter(err, true, UTF_8))
        .setExecutionExceptionHandler(
            (exception, command, parsed) -> {
              if (!(exception instanceof IOException)) {
                throw exception;
              }
              String cause = exception instanceof NoSuchFileException ? ": no such file" : "";
              err.println("bench: error: " + exception.getMessage() + cause);
              return Outcome.REFUSED;
            })
        .execute(arguments);
  }
}
