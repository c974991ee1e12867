package lidc.sim.libc;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * What a program sees of the world.
 *
 * @param directory where its relative file names start
 * @param onInput is told of each file that the program reads and has not written
 */
public record Console(
    InputStream in, OutputStream out, OutputStream err, Path directory, Consumer<Path> onInput) {
  public Console(InputStream in, OutputStream out, OutputStream err, Path directory) {
    this(in, out, err, directory, file -> {});
  }

  /** No input, both outputs to one stream, and the current folder. */
  public static Console writingTo(OutputStream out) {
    return new Console(InputStream.nullInputStream(), out, out, Path.of(""));
  }
}
