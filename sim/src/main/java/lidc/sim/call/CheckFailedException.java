package lidc.sim.call;

import lidc.ir.source.Diagnostic;

/** A run went wrong: a mismatch, a deadlock, the cycle limit, or a fault in the test bench. */
public final class CheckFailedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Diagnostic diagnostic;

  private final boolean abort;

  public CheckFailedException(Diagnostic diagnostic) {
    this(diagnostic, false);
  }

  private CheckFailedException(Diagnostic diagnostic, boolean abort) {
    super(diagnostic.render());
    this.diagnostic = diagnostic;
    this.abort = abort;
  }

  public Diagnostic diagnostic() {
    return diagnostic;
  }

  /** The program has given up by itself, as with {@code abort} or a failed assertion. */
  public static CheckFailedException abort(Diagnostic diagnostic) {
    return new CheckFailedException(diagnostic, true);
  }

  public boolean isAbort() {
    return abort;
  }
}
