package lidc.bench;

import java.io.IOException;
import java.util.stream.Stream;

/** Words why a circuit takes longer than its limit, from the report of {@code analyze --limit}. */
final class Cause {
  /** A smaller share of the cycles explains nothing. */
  private static final double NOTABLE = 0.1;

  private Cause() {}

  /** The largest stall if stalls are most of the difference, and else the busiest loop or port. */
  static String of(Report analysis) throws IOException {
    double cycles = analysis.number("/limit/circuit_cycles");
    double excess = cycles - analysis.number("/limit/cycles");
    if (excess <= NOTABLE * cycles) {
      return "near the limit (" + analysis.text("/limit/limited_by") + ")";
    }
    String stall = "/stalls/lines/0";
    String part = "/prediction/parts/0";
    boolean hasPart = !analysis.text(part + "/kind").isEmpty();
    if (!analysis.text(stall + "/text").isEmpty()
        && (!hasPart || 2 * analysis.number("/stalls/cycles") >= excess)) {
      return line(analysis, stall)
          + analysis.text(stall + "/text")
          + ", "
          + analysis.text(stall + "/cycles")
          + " cycles";
    }
    if (!hasPart) {
      return "";
    }
    if (!analysis.text(part + "/kind").equals("loop")) {
      return "the "
          + analysis.text(part + "/kind")
          + " of `"
          + analysis.text(part + "/name")
          + "`, used "
          + analysis.count(part + "/visits")
          + " times";
    }
    String rate =
        analysis
            .elements("/loops", "line")
            .filter(
                loop ->
                    Stream.of("/file", "/line")
                        .allMatch(
                            key -> analysis.text(loop + key).equals(analysis.text(part + key))))
            .findFirst()
            .map(
                loop ->
                    analysis.text(loop + "/ii").equals("1")
                        ? ", one a cycle"
                        : " at an interval of "
                            + analysis.text(loop + "/ii")
                            + " ("
                            + analysis.text(loop + "/limited_by")
                            + ")")
            .orElse("");
    return line(analysis, part) + analysis.count(part + "/visits") + " iterations" + rate;
  }

  private static String line(Report analysis, String subject) {
    return "line " + analysis.text(subject + "/line") + ": ";
  }
}
