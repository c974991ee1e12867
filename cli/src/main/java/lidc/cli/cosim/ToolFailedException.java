package lidc.cli.cosim;

import java.io.IOException;

/** An outside tool is missing or has failed. The message is for the user, and names the package. */
public final class ToolFailedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  ToolFailedException(String message) {
    super(message);
  }

  ToolFailedException(String message, IOException cause) {
    super(message + ": " + cause.getMessage(), cause);
  }
}
