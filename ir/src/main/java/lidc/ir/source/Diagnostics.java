package lidc.ir.source;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Collects the messages of one run, so that several errors are reported together. */
public final class Diagnostics {
  private static final int MOST_ERRORS = 20;

  private final Set<Diagnostic> reported = new LinkedHashSet<>();
  private final Consumer<Diagnostic> listener;
  private int errors;

  public Diagnostics() {
    this(diagnostic -> {});
  }

  /** Also hands each new message to {@code listener} as it arrives. */
  public Diagnostics(Consumer<Diagnostic> listener) {
    this.listener = listener;
  }

  /** Records a message once, however often it is reported. Too many errors end the run. */
  public void report(Diagnostic diagnostic) {
    if (!reported.add(diagnostic)) {
      return;
    }
    listener.accept(diagnostic);
    if (diagnostic.severity() == Diagnostic.Severity.ERROR && ++errors >= MOST_ERRORS) {
      throw new InputRejectedException();
    }
  }

  public void error(Location location, String message) {
    report(Diagnostic.error(location, message));
  }

  public void warning(Location location, String message) {
    report(Diagnostic.warning(location, message));
  }

  /** Reports an error after which work cannot go on; the caller throws the result. */
  public InputRejectedException fatal(Location location, String message) {
    error(location, message);
    return new InputRejectedException();
  }

  public boolean hasErrors() {
    return errors > 0;
  }

  public void stopIfErrors() {
    if (hasErrors()) {
      throw new InputRejectedException();
    }
  }

  public List<Diagnostic> all() {
    return List.copyOf(reported);
  }
}
