package lidc.bench;

import java.io.IOException;
import java.util.Comparator;
import java.util.regex.Pattern;

/** What nextpnr reports of a routed design. Times are in nanoseconds. */
record Routing(Report report) {
  long cells() throws IOException {
    return report.count("/utilization/ICESTORM_LC/used");
  }

  /** The shortest period of a clock pin, whose net has a suffix for each buffer on its way. */
  double period(String clock) throws IOException {
    Pattern achieved = Pattern.compile("/fmax/" + Pattern.quote(clock) + "(\\$.*)?/achieved");
    String pointer =
        report.scalars().keySet().stream()
            .filter(achieved.asMatchPredicate())
            .min(Comparator.naturalOrder())
            .orElseThrow(() -> new IOException("nextpnr-ice40 reports no period for " + clock));
    return 1000 / report.number(pointer);
  }

  /**
   * The sum of the parts of one kind on the critical path of a design with one clock. The wires of
   * a carry chain are left out.
   *
   * @param kind {@code clk-to-q}, {@code logic}, {@code routing} or {@code setup}
   */
  double time(String kind) throws IOException {
    String path =
        report
            .elements("/critical_paths", "from")
            .filter(each -> report.text(each + "/from").equals(report.text(each + "/to")))
            .filter(each -> report.text(each + "/from").startsWith("posedge"))
            .findFirst()
            .orElseThrow(() -> new IOException("nextpnr-ice40 reports no critical path"));
    double time = 0;
    for (String part : report.elements(path + "/path", "type").toList()) {
      if (report.text(part + "/type").equals(kind)
          && !report.text(part + "/from/port").equals("COUT")) {
        time += report.number(part + "/delay");
      }
    }
    return time;
  }
}
