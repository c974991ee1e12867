package lidc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import lidc.frontend.text.TextFile;

/**
 * One kernel of a suite, and what another compiler made of it.
 *
 * @param file relative to the suite's folder
 * @param cycles 0 if the peer has no figure
 */
record PeerRow(String file, String top, long cycles) {

  /** Reads unquoted comma-separated values. A header row names the columns, in any order. */
  static List<PeerRow> read(Path csv) throws IOException {
    List<String> lines = TextFile.of(csv.toString(), Files.readAllBytes(csv)).lines();
    List<String> header = cells(lines.isEmpty() ? "" : lines.get(0));
    if (!header.containsAll(List.of("file", "top", "cycles"))) {
      throw new IOException(csv + ":1: expected the columns file, top and cycles");
    }
    var rows = new ArrayList<PeerRow>();
    for (int i = 1; i < lines.size(); i++) {
      if (!lines.get(i).isBlank()) {
        rows.add(parse(header, cells(lines.get(i)), csv + ":" + (i + 1)));
      }
    }
    return rows;
  }

  private static PeerRow parse(List<String> header, List<String> cells, String place)
      throws IOException {
    if (cells.size() != header.size()) {
      throw new IOException(place + ": expected " + header.size() + " values");
    }
    String cycles = cells.get(header.indexOf("cycles"));
    if (!cycles.matches("[0-9]{0,18}")) {
      throw new IOException(place + ": '" + cycles + "' is not a number of cycles");
    }
    return new PeerRow(
        cells.get(header.indexOf("file")),
        cells.get(header.indexOf("top")),
        cycles.isEmpty() ? 0 : Long.parseLong(cycles));
  }

  private static List<String> cells(String line) {
    return Stream.of(line.split(",", -1)).map(String::strip).toList();
  }
}
