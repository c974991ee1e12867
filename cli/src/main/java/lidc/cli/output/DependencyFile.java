package lidc.cli.output;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The rule that {@code -MD} writes for make, as gcc does. */
public final class DependencyFile {
  private DependencyFile() {}

  /**
   * With {@code phonyHeaders}, each header gets an empty rule, so that deleting one is no error.
   */
  public static String print(
      String target, List<Path> sources, List<Path> headers, boolean phonyHeaders) {
    var text = new StringBuilder(escape(target)).append(':');
    Stream.concat(sources.stream(), headers.stream())
        .forEach(file -> text.append(" \\\n ").append(escape(file.toString())));
    text.append('\n');
    if (phonyHeaders) {
      headers.forEach(header -> text.append('\n').append(escape(header.toString())).append(":\n"));
    }
    return text.toString();
  }

  /** A file's name with another ending. */
  public static String sibling(String file, String ending) {
    return file.replaceFirst("\\.[^./]*$", "") + ending;
  }

  private static String escape(String file) {
    return file.replace("$", "$$").replaceAll("[ \t#:]", "\\\\$0");
  }
}
