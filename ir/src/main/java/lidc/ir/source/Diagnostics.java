package lidc.ir.source;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Collects the messages of one run, so that several errors are reported together. */
public final class Diagnostics {
  /** What becomes of warnings. Remarks are dropped along with them. */
  public enum Warnings {
    SHOWN,
    DROPPED,
    ERRORS
  }

  private static final int MOST_ERRORS = 20;

  private final Set<Diagnostic> reported = new LinkedHashSet<>();
  private final Consumer<Diagnostic> listener;
  private final Warnings warnings;
  private int errors;

  public Diagnostics() {
    this(diagnostic -> {});
  }

  /** Also hands each new message to {@code listener} as it arrives. */
  public Diagnostics(Consumer<Diagnostic> listener) {
    this(Warnings.SHOWN, listener);
  }

  public Diagnostics(Warnings warnings, Consumer<Diagnostic> listener) {
    this.warnings = warnings;
    this.listener = listener;
  }

  /** An empty one with the same treatment of warnings and no listener, for another thread. */
  public Diagnostics apart() {
    return new Diagnostics(warnings, diagnostic -> {});
  }

  /** Records a message once, however often it is reported. Too many errors end the run. */
  public void report(Diagnostic diagnostic) {
    if (warnings == Warnings.ERRORS && diagnostic.severity() == Diagnostic.Severity.WARNING) {
      report(
          new Diagnostic(
              Diagnostic.Severity.ERROR,
              diagnostic.location(),
              diagnostic.message() + " [-Werror]",
              diagnostic.notes()));
      return;
    }
    boolean dropped =
        warnings == Warnings.DROPPED && diagnostic.severity() != Diagnostic.Severity.ERROR;
    if (dropped || !reported.add(diagnostic)) {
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
    return fatal(Diagnostic.error(location, message));
  }

  public InputRejectedException fatal(Diagnostic error) {
    report(error);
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
