package lidc.frontend.preprocess;

import java.nio.file.Path;
import java.util.List;
import lidc.ir.source.Location;

/**
 * A translation unit after preprocessing.
 *
 * @param end the end of the main file, for messages about what is missing there
 * @param files the user's files that were read, each once, the main file first: what {@code -MD}
 *     lists
 */
public record Preprocessed(List<Token> tokens, Location end, List<Path> files) {

  /** What {@code -E} writes. Compiling it gives the same tokens at the same lines. */
  public byte[] text() {
    return TokenPrinter.print(tokens);
  }
}
