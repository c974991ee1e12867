package lidc.sim.call;

import lidc.ir.source.Diagnostic;

/** A run went wrong: a mismatch, a deadlock, the cycle limit, or a fault in the test bench. */
public final class CheckFailedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Diagnostic diagnostic;

  public CheckFailedException(Diagnostic diagnostic) {
    super(diagnostic.render());
    this.diagnostic = diagnostic;
  }

  public Diagnostic diagnostic() {
    return diagnostic;
  }
}
