package lidc.frontend.preprocess;

import lidc.frontend.text.TextFile;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * A file with its backslash-newline pairs removed, and the way back to its physical lines.
 * Locations must be asked for in rising order, which keeps the search linear.
 */
final class SplicedText {
  private final String physical;
  private final String spliced;
  private String name;
  private int line;
  private int physicalStart;
  private int physicalEnd = -1;
  private int start;
  private int nextStart;
  private @Nullable String lineText;
  private int counted;
  private int column;

  SplicedText(String name, String bytes) {
    this.name = name;
    this.physical = bytes;
    this.spliced = bytes.indexOf('\\') < 0 ? bytes : splice();
    nextLine();
  }

  String bytes() {
    return spliced;
  }

  /** Gives the line that starts at {@code offset} a new number and file name, as #line does. */
  void renumber(int offset, int number, String file) {
    locate(offset - 1);
    line = number - 1;
    name = file;
  }

  Location locate(int offset) {
    while (offset >= nextStart && physicalEnd + 1 < physical.length()) {
      nextLine();
    }
    if (lineText == null) {
      lineText = TextFile.decode(physical.substring(physicalStart, physicalEnd));
    }
    if (lineText.length() == physicalEnd - physicalStart) {
      return new Location(name, line, offset - start + 1, lineText);
    }
    for (; counted < offset; counted++) {
      column += charsStartedBy(spliced.charAt(counted));
    }
    return new Location(name, line, column, lineText);
  }

  private static int charsStartedBy(char utf8Byte) {
    if (utf8Byte >= 0xf0) {
      return 2;
    }
    return (utf8Byte & 0xc0) == 0x80 ? 0 : 1;
  }

  private void nextLine() {
    line++;
    physicalStart = physicalEnd + 1;
    physicalEnd = endOfLine(physicalStart);
    start = nextStart;
    nextStart += keptUntil(physicalStart, physicalEnd) - physicalStart;
    lineText = null;
    counted = start;
    column = 1;
  }

  private String splice() {
    var text = new StringBuilder(physical.length());
    int from = 0;
    while (from < physical.length()) {
      int end = endOfLine(from);
      text.append(physical, from, keptUntil(from, end));
      from = end + 1;
    }
    return text.toString();
  }

  private int endOfLine(int from) {
    int end = physical.indexOf('\n', from);
    return end < 0 ? physical.length() : end;
  }

  /** As in gcc, blanks may stand between the backslash and the end of its line. */
  private int keptUntil(int from, int end) {
    if (end == physical.length()) {
      return end;
    }
    int last = end - 1;
    while (last >= from && (physical.charAt(last) == ' ' || physical.charAt(last) == '\t')) {
      last--;
    }
    return last >= from && physical.charAt(last) == '\\' ? last : end + 1;
  }
}
