package lidc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import lidc.ir.source.Diagnostic;

/** One run inside another program, which keeps what the command line would show. */
public final class Embedding {
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private final List<Diagnostic> diagnostics = new ArrayList<>();

  /** Gives the exit code. The run has an empty standard input. */
  public int run(List<String> arguments, PrintStream out) {
    return Main.run(
        arguments, Terminal.unattended(out, new PrintStream(log, true, UTF_8), diagnostics::add));
  }

  public List<Diagnostic> diagnostics() {
    return List.copyOf(diagnostics);
  }

  /** What went to standard error. */
  public String text() {
    return log.toString(UTF_8);
  }
}
