package lidc.cli.output;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The rule that {@code -MD} writes for make, as gcc does. */
public final class DependencyFile {
  private DependencyFile() {}

  /**
   * With {@code phonyHeaders}, each header gets an empty rule, so that deleting one is no error.
   *
   * @param targets as make is to read them
   */
  public static String print(
      List<String> targets, List<Path> sources, List<Path> headers, boolean phonyHeaders) {
    var text = new StringBuilder(String.join(" ", targets)).append(':');
    Stream.concat(sources.stream(), headers.stream())
        .forEach(file -> text.append(" \\\n ").append(escape(file.toString())));
    text.append('\n');
    if (phonyHeaders) {
      headers.forEach(header -> text.append('\n').append(target(header.toString())).append(":\n"));
    }
    return text.toString();
  }

  /** A file's name with another ending. */
  public static String sibling(String file, String ending) {
    return file.replaceFirst("\\.[^./]*\\z", "") + ending;
  }

  /** A file as the target of a rule, where {@code %} would make a pattern. */
  public static String target(String file) {
    return escape(file).replace("%", "\\%");
  }

  /** Make has no sure way to quote some characters, but it expands wildcards that match them. */
  private static String escape(String file) {
    return file.replaceAll("[*?\\[]|^~|&\\z", "[$0]")
        .replaceAll("[\\p{Cntrl};=|\\\\]| \\z", "?")
        .replaceAll("[ #:]", "\\\\$0")
        .replace("$", "$$");
  }
}
