package lidc.sim.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.sim.bench.Table.Cell;

/**
 * The numbers that the user gives for one argument.
 *
 * <p>If a row above the numbers gives one of several columns the argument's name, that column alone
 * is taken. Otherwise all numbers are, row by row, and a first row without one is a header.
 */
final class ValueList {
  private static final Pattern WORD = Pattern.compile("\\S+");
  private static final Pattern GROUPED = Pattern.compile("[-+]?\\d[\\d.]*[,'’\\h][\\d.,'’\\h]*\\d");
  private static final char TYPESET_MINUS = '−';

  private final String name;
  private final Diagnostics diagnostics;
  private final List<Cell> values = new ArrayList<>();

  private ValueList(String name, Diagnostics diagnostics) {
    this.name = name;
    this.diagnostics = diagnostics;
  }

  static ValueList ofText(String name, String text, Diagnostics diagnostics) {
    var list = new ValueList(name, diagnostics);
    Table.rows("", text).forEach(list::addRow);
    return list;
  }

  static ValueList ofFile(String name, String file, String text, Diagnostics diagnostics) {
    var list = new ValueList(name, diagnostics);
    List<List<Cell>> rows = Table.rows(file, text);
    for (int i = 0; i < rows.size() && !isData(rows.get(i)); i++) {
      int column = list.columnIn(rows.get(i));
      if (column >= 0) {
        list.addColumn(rows.get(i), column, rows.subList(i + 1, rows.size()));
        return list;
      }
    }
    boolean hasHeader =
        !rows.isEmpty() && wordsOf(rows.get(0)).stream().noneMatch(ValueList::isNumber);
    rows.stream().skip(hasHeader ? 1 : 0).forEach(list::addRow);
    return list;
  }

  private static boolean isData(List<Cell> row) {
    return wordsOf(row).stream().allMatch(ValueList::isNumber);
  }

  private static boolean isNumber(Cell cell) {
    return WordType.isNumber(spelling(cell)) || GROUPED.matcher(cell.text()).matches();
  }

  /** The column of that name, or else of that name in another case; -1 if there is none. */
  private int columnIn(List<Cell> row) {
    List<Cell> named = row.stream().filter(cell -> cell.text().equals(name)).toList();
    if (named.isEmpty()) {
      named = row.stream().filter(cell -> cell.text().equalsIgnoreCase(name)).toList();
    }
    if (named.size() > 1) {
      throw reject(named.get(1).location(), "two columns have this name");
    }
    return named.isEmpty() || row.size() == 1 ? -1 : row.indexOf(named.get(0));
  }

  /** A column may be shorter than its neighbours, but may have no gap. */
  private void addColumn(List<Cell> header, int column, List<List<Cell>> rows) {
    Location gap = null;
    for (List<Cell> row : rows) {
      Location start = row.get(0).location();
      if (row.size() > header.size()) {
        throw reject(
            start,
            "the header names " + header.size() + " columns, but this row has " + row.size());
      }
      if (column >= row.size() || row.get(column).text().isEmpty()) {
        gap = gap == null ? start : gap;
      } else if (gap != null) {
        throw reject(gap, "a value is missing in this row");
      } else {
        values.add(row.get(column));
      }
    }
  }

  private void addRow(List<Cell> row) {
    for (Cell cell : row) {
      if (cell.text().isEmpty()) {
        throw reject(cell.location(), "a value is missing between two separators");
      }
    }
    values.addAll(wordsOf(row));
  }

  /** Spaces separate too, except inside quotes. */
  private static List<Cell> wordsOf(List<Cell> row) {
    var words = new ArrayList<Cell>();
    for (Cell cell : row) {
      Location at = cell.location();
      if (cell.quoted()) {
        words.add(cell);
      } else {
        WORD.matcher(cell.text())
            .results()
            .forEach(
                word ->
                    words.add(
                        new Cell(
                            word.group(),
                            false,
                            new Location(
                                at.file(), at.line(), at.column() + word.start(), at.text()))));
      }
    }
    return words;
  }

  /** The words of the elements: at least one value, and no more than {@code elements} can take. */
  long[] words(ElementType type, long elements) {
    List<ElementType.Field> members = type.listedFields();
    long room = elements * members.size();
    if (values.isEmpty()) {
      throw reject(Location.NONE, "there is no value");
    }
    long[] bits = new long[(int) Math.min(room, values.size())];
    Arrays.setAll(bits, i -> parse(members.get(i % members.size()).word(), values.get(i)));
    if (values.size() > room) {
      throw reject(
          values.get((int) room).location(),
          values.size() + " values are too many; there is room for " + room);
    }
    return type.pack(bits);
  }

  private long parse(WordType word, Cell cell) {
    if (GROUPED.matcher(cell.text()).matches()) {
      throw reject(
          cell.location(),
          "'"
              + cell.text()
              + "' may have a decimal comma, have grouped digits, or be several values;"
              + " write numbers as C does, such as 1234.5, with one kind of separator between them");
    }
    try {
      return word.parse(spelling(cell));
    } catch (NumberFormatException e) {
      throw reject(cell.location(), String.valueOf(e.getMessage()));
    }
  }

  private static String spelling(Cell cell) {
    return cell.text().replace(TYPESET_MINUS, '-');
  }

  /** Values on the command line are in no file. */
  private InputRejectedException reject(Location location, String message) {
    return diagnostics.fatal(
        location.file().isEmpty() ? Location.NONE : location, "--arg " + name + ": " + message);
  }
}
