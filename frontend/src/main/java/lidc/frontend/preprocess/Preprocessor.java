package lidc.frontend.preprocess;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import lidc.frontend.preprocess.Headers.Header;
import lidc.frontend.preprocess.PreprocessorOptions.Define;
import lidc.frontend.preprocess.PreprocessorOptions.MacroOption;
import lidc.frontend.preprocess.PreprocessorOptions.Undefine;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/** Preprocesses translation units. Each call starts afresh, and stops if it reported an error. */
public final class Preprocessor {
  private static final String PREDEFINED = "bits/predefined.h";

  private final PreprocessorOptions options;
  private final Diagnostics diagnostics;

  public Preprocessor(PreprocessorOptions options, Diagnostics diagnostics) {
    this.options = options;
    this.diagnostics = diagnostics;
  }

  /** Whether a location is in one of lidc's own headers. */
  public static boolean isShipped(Location location) {
    return location.file().startsWith(Headers.SHIPPED);
  }

  /** The text of the one shipped header that other compilers can use too. */
  public static byte[] streamHeader() {
    return Headers.shippedText("lidc/stream.h");
  }

  public Preprocessed preprocess(Path file) {
    var headers = new Headers(options.includeFolders(), diagnostics);
    return preprocess(headers.read(file, Location.ofFile(file.toString())), headers);
  }

  /** Preprocesses {@code text} as if it were the file {@code name}. */
  public Preprocessed preprocess(String name, String text) {
    var main = new Header(TextFile.of(name, text), name, Path.of(name));
    return preprocess(main, new Headers(options.includeFolders(), diagnostics));
  }

  private Preprocessed preprocess(Header main, Headers headers) {
    var reader = new DirectiveReader(headers, diagnostics);
    var tokens = new ArrayList<>(reader.read(requireNonNull(headers.shipped(PREDEFINED))));
    options.macros().forEach(option -> reader.obeyOption(directive(option)));
    for (Path path : options.forcedIncludes()) {
      // As in gcc, the search starts in the working folder, not in that of the main file.
      Location at = Location.ofFile(path.toString());
      Header found = headers.find(path.toString(), Path.of("."), at);
      tokens.addAll(reader.read(found == null ? headers.read(path, at) : found));
    }
    tokens.addAll(reader.read(main));
    diagnostics.stopIfErrors();
    return new Preprocessed(
        Collections.unmodifiableList(tokens), reader.end(), headers.userFiles());
  }

  private static String directive(MacroOption option) {
    if (option instanceof Undefine undefine) {
      return "#undef " + undefine.name();
    }
    String text = ((Define) option).text();
    return "#define " + (text.contains("=") ? text.replaceFirst("=", " ") : text + " 1");
  }
}
