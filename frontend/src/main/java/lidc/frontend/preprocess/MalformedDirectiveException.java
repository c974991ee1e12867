package lidc.frontend.preprocess;

import lidc.ir.source.Diagnostic;

/** Abandons one directive. Its reader reports the error, and goes on at the next line. */
final class MalformedDirectiveException extends Exception {
  private static final long serialVersionUID = 1L;

  private final transient Diagnostic diagnostic;

  MalformedDirectiveException(Token at, String message) {
    super(message);
    this.diagnostic = Diagnostic.error(at.location(), message);
  }

  Diagnostic diagnostic() {
    return diagnostic;
  }
}
