package lidc.cli;

import static java.util.Objects.requireNonNull;

import java.io.UncheckedIOException;
import java.util.Objects;
import lidc.cli.output.OutputFiles;
import lidc.cli.pipeline.PassFault;

/**
 * Something that ends a run and is not the input's fault, as one line and an exit code.
 *
 * @param isOwn whether it is a fault in lidc, and not of the machine
 */
record Mishap(int exitCode, String message, Throwable cause, boolean isOwn) {
  static Mishap of(Throwable thrown) {
    String where = thrown instanceof PassFault inPass ? " in pass '" + inPass.pass() + "'" : "";
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError) {
        String message =
            "out of memory%s, with a heap of %d MB; LIDC_JAVA_OPTIONS=-Xmx8g allows more"
                .formatted(where, Runtime.getRuntime().maxMemory() >> 20);
        return new Mishap(ExitCode.INTERNAL_FAULT, message, cause, false);
      } else if (cause instanceof StandardOutput.LostException) {
        return new Mishap(
            ExitCode.INPUT_REJECTED, String.valueOf(cause.getMessage()), cause, false);
      } else if (cause instanceof UncheckedIOException failure) {
        String message =
            "cannot use a temporary file in '%s': %s"
                .formatted(
                    System.getProperty("java.io.tmpdir"),
                    OutputFiles.reason(requireNonNull(failure.getCause())));
        return new Mishap(ExitCode.INPUT_REJECTED, message, cause, false);
      }
    }
    Throwable cause =
        where.isEmpty() ? thrown : Objects.requireNonNullElse(thrown.getCause(), thrown);
    String message =
        "internal error" + where + ": " + cause.toString().lines().findFirst().orElse("");
    return new Mishap(ExitCode.INTERNAL_FAULT, message, cause, true);
  }

  String line() {
    return (isOwn ? "lidc: " : "lidc: error: ") + message;
  }
}
