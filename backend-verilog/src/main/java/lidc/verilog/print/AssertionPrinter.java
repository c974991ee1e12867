package lidc.verilog.print;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Prints what reports the failed assertions of a module. Synthesis sees none of it. */
final class AssertionPrinter {
  /** A test bench may define it as the statement that follows a failure. */
  private static final String ACTION = "LIDC_MONITOR_FAILS";

  private AssertionPrinter() {}

  /** {@code messages} are by the register that is high after a failure. */
  static List<String> lines(Map<String, String> messages, String armed, ResetStyle reset) {
    var lines = new ArrayList<>(List.of("`ifndef SYNTHESIS", "reg " + armed + " = 1'b0;"));
    lines.add("always @(" + reset.events() + ")");
    lines.add("  if (" + reset.active() + ") " + armed + " <= 1'b1;");
    messages.forEach(
        (register, message) ->
            lines.addAll(
                List.of(
                    "  else if (" + armed + " && " + register + ") begin",
                    "    $display(\"%m: error at time %0t: " + message + "\", $time);",
                    "`ifdef " + ACTION,
                    "    `" + ACTION + ";",
                    "`else",
                    "    $finish;",
                    "`endif",
                    "  end")));
    lines.add("`endif");
    return lines;
  }
}
