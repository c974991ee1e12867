package lidc.sim.bench;

import java.util.Arrays;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;

/**
 * The numbers that the user gives for one argument, apart by commas, spaces or line ends.
 *
 * <p>A file's first row is a header if it holds no number. If one of its columns has the argument's
 * name, that column alone is taken; otherwise all numbers are, row by row.
 */
final class ValueList {
  private static final Pattern FIELD = Pattern.compile("\"([^\"]*)\"|[^\\s,]+");
  private static final Pattern EMPTY_FIELD = Pattern.compile("(?:^|,)\\s*(,)");

  private record Field(String text, Location location) {}

  private final String name;
  private final Diagnostics diagnostics;
  private final List<Field> fields = new ArrayList<>();

  private ValueList(String name, Diagnostics diagnostics) {
    this.name = name;
    this.diagnostics = diagnostics;
  }

  static ValueList ofText(String name, String text, Diagnostics diagnostics) {
    var list = new ValueList(name, diagnostics);
    list.fields.addAll(list.row(text, column -> Location.NONE));
    return list;
  }

  static ValueList ofFile(String name, String file, String text, Diagnostics diagnostics) {
    var list = new ValueList(name, diagnostics);
    var rows = new ArrayList<List<Field>>();
    int count = 0;
    for (String line : text.lines().toList()) {
      int number = ++count;
      rows.add(list.row(line, column -> new Location(file, number, column, line)));
    }
    rows.removeIf(List::isEmpty);
    List<String> header = List.of();
    if (!rows.isEmpty() && rows.get(0).stream().map(Field::text).noneMatch(WordType::isNumber)) {
      header = rows.remove(0).stream().map(Field::text).toList();
    }
    int column = header.size() > 1 ? header.indexOf(name) : -1;
    for (List<Field> row : rows) {
      if (column >= 0 && row.size() != header.size()) {
        String counts = header.size() + " columns, but this row has " + row.size();
        throw list.reject(row.get(0).location(), "the header names " + counts);
      }
      list.fields.addAll(column < 0 ? row : List.of(row.get(column)));
    }
    return list;
  }

  private List<Field> row(String line, IntFunction<Location> atColumn) {
    Matcher empty = EMPTY_FIELD.matcher(line);
    if (empty.find()) {
      throw reject(atColumn.apply(empty.end()), "a value is missing before this comma");
    }
    return FIELD
        .matcher(line)
        .results()
        .map(
            match ->
                new Field(
                    match.group(match.group(1) == null ? 0 : 1), atColumn.apply(match.start() + 1)))
        .toList();
  }

  /** The words of the elements: at least one value, and no more than {@code elements} can take. */
  long[] words(ElementType type, long elements) {
    List<ElementType.Field> members = type.listedFields();
    long room = elements * members.size();
    if (fields.isEmpty()) {
      throw reject(Location.NONE, "there is no value");
    }
    if (fields.size() > room) {
      throw reject(
          fields.get((int) room).location(),
          fields.size() + " values are too many; there is room for " + room);
    }
    long[] values = new long[fields.size()];
    Arrays.setAll(values, i -> parse(members.get(i % members.size()).word(), fields.get(i)));
    return type.pack(values);
  }

  private long parse(WordType word, Field field) {
    try {
      return word.parse(field.text());
    } catch (NumberFormatException e) {
      throw reject(field.location(), String.valueOf(e.getMessage()));
    }
  }

  private InputRejectedException reject(Location location, String message) {
    return diagnostics.fatal(location, "--arg " + name + ": " + message);
  }
}
