package lidc.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * One kernel of a suite, and what another compiler made of it.
 *
 * @param file relative to the suite's folder
 * @param cycles 0 if the peer has no figure
 */
record PeerRow(String file, String top, long cycles) {

  static List<PeerRow> read(Path csv) throws IOException {
    var rows = new ArrayList<PeerRow>();
    for (TableRow row : TableRow.read(csv, List.of("file", "top", "cycles"))) {
      String cycles = row.get("cycles");
      if (!cycles.matches("[0-9]{0,18}")) {
        throw new IOException(row.place() + ": '" + cycles + "' is not a number of cycles");
      }
      rows.add(
          new PeerRow(
              row.get("file"), row.get("top"), cycles.isEmpty() ? 0 : Long.parseLong(cycles)));
    }
    return rows;
  }
}
