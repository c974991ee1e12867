package lidc.frontend.check;

import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** Abandons the expression or declarator in which an error was found. */
final class Rejection extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient @Nullable Diagnostic diagnostic;

  Rejection(Location location, String message) {
    this(Diagnostic.error(location, message));
  }

  Rejection(@Nullable Diagnostic diagnostic) {
    super(null, null, false, false);
    this.diagnostic = diagnostic;
  }

  /** For a use of something whose own error has been reported. */
  static Rejection silent() {
    return new Rejection(null);
  }

  void reportTo(Diagnostics diagnostics) {
    if (diagnostic != null) {
      diagnostics.report(diagnostic);
    }
  }
}
