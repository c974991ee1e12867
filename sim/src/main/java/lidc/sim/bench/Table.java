package lidc.sim.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import lidc.ir.source.Location;

/**
 * The rows of a data file, as an editor or a spreadsheet saves it. All rows have the same
 * separator: whichever of semicolon, comma, bar and tab the most lines hold outside quotes, or else
 * spaces. Empty rows, comments and Excel's {@code sep=} line are left out. A comment has a space
 * after its {@code #}, unlike a spreadsheet's error value.
 */
final class Table {
  /** What lies between two separators, without quotes or the spaces around it. */
  record Cell(String text, boolean quoted, Location location) {}

  private static final String SEPARATORS = ";,|\t";
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");
  private static final Pattern IGNORED =
      Pattern.compile("\\s*(#(\\s.*)?|\"?sep=.\"?\\s*)", Pattern.DOTALL);

  private Table() {}

  static List<List<Cell>> rows(String file, String text) {
    List<String> lines =
        text.lines().map(line -> IGNORED.matcher(line).matches() ? "" : line).toList();
    char separator = separatorOf(lines);
    var rows = new ArrayList<List<Cell>>();
    for (int i = 0; i < lines.size(); i++) {
      List<Cell> row = cells(new Location(file, i + 1, 1, lines.get(i)), separator);
      if (!row.isEmpty()) {
        rows.add(row);
      }
    }
    return rows;
  }

  private static char separatorOf(List<String> lines) {
    List<String> bare =
        lines.stream().map(line -> QUOTED.matcher(line).replaceAll("q").strip()).toList();
    char best = ' ';
    long most = 0;
    for (int i = 0; i < SEPARATORS.length(); i++) {
      char candidate = SEPARATORS.charAt(i);
      long count = bare.stream().filter(line -> line.indexOf(candidate) >= 0).count();
      if (count > most) {
        best = candidate;
        most = count;
      }
    }
    return best;
  }

  /** The cells of a line, up to the last that holds anything. */
  private static List<Cell> cells(Location line, char separator) {
    String text = line.text();
    var cells = new ArrayList<Cell>();
    boolean inQuotes = false;
    int start = 0;
    for (int at = 0; at <= text.length(); at++) {
      if (at == text.length() || (!inQuotes && text.charAt(at) == separator)) {
        cells.add(cell(line, start, at));
        start = at + 1;
      } else if (text.charAt(at) == '"') {
        inQuotes = !inQuotes;
      }
    }
    if (separator == ' ') {
      cells.removeIf(cell -> cell.text().isEmpty() && !cell.quoted());
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).text().isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private static Cell cell(Location line, int from, int to) {
    int start = from;
    int end = to;
    String text = line.text();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    String content = text.substring(start, end);
    boolean quoted = QUOTED.matcher(content).matches();
    return new Cell(
        quoted ? content.substring(1, content.length() - 1).strip() : content,
        quoted,
        new Location(line.file(), line.line(), start + 1, text));
  }

  /** Also a space that does not break or has no width. */
  private static boolean isSpace(char character) {
    return Character.isWhitespace(character)
        || Character.isSpaceChar(character)
        || Character.getType(character) == Character.FORMAT;
  }
}
