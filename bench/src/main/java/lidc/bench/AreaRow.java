package lidc.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * One kernel of a suite, and another compiler's builds of it.
 *
 * @param small the build of the {@code small_} columns
 */
record AreaRow(PeerRow kernel, Build plain, Build small) {
  /** A figure that the table lacks is 0. */
  record Build(long cycles, long luts, long flipFlops, long dsps) {
    boolean isKnown() {
      return cycles > 0 && luts > 0;
    }

    double product() {
      return (double) cycles * (double) luts;
    }
  }

  static List<AreaRow> read(Path csv) throws IOException {
    var rows = new ArrayList<AreaRow>();
    for (TableRow row : TableRow.read(csv, List.of("file", "top", "cycles", "luts"))) {
      Build plain = build(row, "");
      rows.add(
          new AreaRow(
              new PeerRow(row.get("file"), row.get("top"), plain.cycles()),
              plain,
              build(row, "small_")));
    }
    return rows;
  }

  /** The build with the least product of LUTs and cycles. */
  Build better() {
    return small.isKnown() && (!plain.isKnown() || small.product() < plain.product())
        ? small
        : plain;
  }

  private static Build build(TableRow row, String prefix) throws IOException {
    return new Build(
        count(row, prefix + "cycles"),
        count(row, prefix + "luts"),
        count(row, prefix + "ffs"),
        count(row, prefix + "dsps"));
  }

  private static long count(TableRow row, String column) throws IOException {
    String text = row.get(column);
    if (!text.matches("[0-9]{0,18}")) {
      throw new IOException(row.place() + ": '" + text + "' is no number for " + column);
    }
    return text.isEmpty() ? 0 : Long.parseLong(text);
  }

  /** The file's name, without its folders and its extension. */
  String name() {
    return kernel.file().replaceAll(".*[/\\\\]|\\.[^.]*$", "");
  }
}
