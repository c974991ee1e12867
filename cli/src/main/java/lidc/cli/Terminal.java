package lidc.cli;

import java.io.InputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import lidc.ir.source.Diagnostic;
import org.jspecify.annotations.Nullable;

/** A run's standard streams, with colour and a line of progress where a person is watching. */
final class Terminal implements AutoCloseable {
  static final String COLOUR_OPTION = "-fdiagnostics-color";
  static final List<String> COLOUR_CHOICES = List.of("auto", "always", "never");

  private final PrintStream out;
  private final PrintStream err;
  private final InputStream in;
  private final Consumer<Diagnostic> listener;
  private final @Nullable ProgressLine progress;
  private final boolean likesColour;
  private boolean hasColour;

  /** {@code isTerminal} is about {@code err}; Java cannot tell, so the launcher does. */
  Terminal(PrintStream out, PrintStream err, boolean isTerminal, Map<String, String> environment) {
    this(System.in, out, err, isTerminal, environment, diagnostic -> {});
  }

  private Terminal(
      InputStream in,
      PrintStream out,
      PrintStream err,
      boolean isTerminal,
      Map<String, String> environment,
      Consumer<Diagnostic> listener) {
    this.listener = listener;
    boolean isCapable = isTerminal && !"dumb".equals(environment.get("TERM"));
    progress = isCapable ? new ProgressLine(err) : null;
    this.in = progress == null ? in : progress.around(in);
    this.out = progress == null ? out : progress.around(out);
    this.err = progress == null ? err : progress.around(err);
    likesColour = isCapable && environment.getOrDefault("NO_COLOR", "").isEmpty();
    hasColour = likesColour;
  }

  /** Streams that no person watches or types into; {@code listener} gets each diagnostic. */
  static Terminal unattended(PrintStream out, PrintStream err, Consumer<Diagnostic> listener) {
    return new Terminal(InputStream.nullInputStream(), out, err, false, Map.of(), listener);
  }

  /** Follows the last {@link #COLOUR_OPTION} among words that each stand apart from their value. */
  void chooseColour(List<String> words) {
    int at = words.lastIndexOf(COLOUR_OPTION) + 1;
    String when = at == 0 || at == words.size() ? "auto" : words.get(at);
    hasColour = when.equals("always") || (likesColour && !when.equals("never"));
  }

  PrintStream out() {
    return out;
  }

  PrintStream err() {
    return err;
  }

  InputStream in() {
    return in;
  }

  void show(Diagnostic diagnostic) {
    listener.accept(diagnostic);
    err.print(diagnostic.render(hasColour));
  }

  /** From now on a long run shows what {@code activity} says, which another thread asks. */
  void showProgress(Supplier<String> activity) {
    if (progress != null) {
      progress.start(activity);
    }
  }

  @Override
  public void close() {
    if (progress != null) {
      progress.close();
    }
  }
}
