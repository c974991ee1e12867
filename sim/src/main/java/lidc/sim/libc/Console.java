package lidc.sim.libc;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;

/**
 * What a program sees of the world.
 *
 * @param directory where its relative file names start
 */
public record Console(InputStream in, OutputStream out, OutputStream err, Path directory) {
  /** No input, both outputs to one stream, and the current folder. */
  public static Console writingTo(OutputStream out) {
    return new Console(InputStream.nullInputStream(), out, out, Path.of(""));
  }
}
