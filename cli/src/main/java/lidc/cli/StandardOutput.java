package lidc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;

/**
 * The process's standard output. Java's own hides a full disk or a closed pipe; this one ends the
 * run at the first write that fails, and drops all later ones.
 */
final class StandardOutput extends OutputStream {
  /** The message is for the user. */
  static final class LostException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private LostException(IOException cause) {
      super("cannot write to standard output: " + cause.getMessage(), cause);
    }
  }

  private final OutputStream file = new FileOutputStream(FileDescriptor.out);
  private boolean isLost;

  private StandardOutput() {}

  static PrintStream open() {
    return new PrintStream(new BufferedOutputStream(new StandardOutput()), true, UTF_8);
  }

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) {
    try {
      if (!isLost) {
        file.write(bytes, from, length);
      }
    } catch (IOException e) {
      isLost = true;
      throw new LostException(e);
    }
  }
}
