package lidc.ir.source;

/** Ends a run whose errors have already gone to its {@link Diagnostics}. */
public final class InputRejectedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  InputRejectedException() {
    super("input rejected");
  }
}
