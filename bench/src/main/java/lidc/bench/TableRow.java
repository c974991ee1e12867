package lidc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.frontend.text.TextFile;

/**
 * One row of a table of unquoted comma-separated values, whose header names the columns.
 *
 * @param place the file and line, for messages
 */
record TableRow(String place, Map<String, String> cells) {
  /** Reads all rows but blank ones. The columns may be in any order, and there may be more. */
  static List<TableRow> read(Path csv, List<String> required) throws IOException {
    List<String> lines = TextFile.of(csv.toString(), Files.readAllBytes(csv)).lines();
    List<String> header = split(lines.isEmpty() ? "" : lines.get(0));
    if (!header.containsAll(required)) {
      throw new IOException(csv + ":1: expected the columns " + String.join(", ", required));
    }
    var rows = new ArrayList<TableRow>();
    for (int i = 1; i < lines.size(); i++) {
      if (!lines.get(i).isBlank()) {
        rows.add(of(csv + ":" + (i + 1), header, split(lines.get(i))));
      }
    }
    return rows;
  }

  /** The value in a column; empty if there is no such column. */
  String get(String column) {
    return cells.getOrDefault(column, "");
  }

  private static TableRow of(String place, List<String> header, List<String> values)
      throws IOException {
    if (values.size() != header.size()) {
      throw new IOException(place + ": expected " + header.size() + " values");
    }
    var cells = new HashMap<String, String>();
    IntStream.range(0, header.size()).forEach(i -> cells.putIfAbsent(header.get(i), values.get(i)));
    return new TableRow(place, cells);
  }

  private static List<String> split(String line) {
    return Stream.of(line.split(",", -1)).map(String::strip).toList();
  }
}
