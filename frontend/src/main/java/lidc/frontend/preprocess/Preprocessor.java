package lidc.frontend.preprocess;

import java.nio.file.Path;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/** Preprocesses translation units. Each call starts afresh, and stops if it reported an error. */
public final class Preprocessor {
  private final Diagnostics diagnostics;

  public Preprocessor(PreprocessorOptions options, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  public Preprocessed preprocess(Path file) {
    return preprocess(file.toString(), "");
  }

  /** Preprocesses {@code text} as if it were the file {@code name}. */
  public Preprocessed preprocess(String name, String text) {
    throw diagnostics.fatal(Location.ofFile(name), "preprocessing is not implemented");
  }
}
