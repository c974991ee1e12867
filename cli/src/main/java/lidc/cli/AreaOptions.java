package lidc.cli;

import lidc.cli.output.AreaReport;
import lidc.cli.output.Json;
import lidc.ir.netlist.NetModule;
import lidc.ir.target.Target;
import picocli.CommandLine.Option;

/** The option that asks for a report of area. */
final class AreaOptions {
  @Option(names = "--area", description = "Report the estimated area, by kind and by source line.")
  boolean wanted;

  /** Estimates the area, prints the report if it is wanted, and gives it as JSON. */
  Json report(NetModule module, Target target, Invocation invocation) {
    AreaReport report =
        invocation.passes().timed("estimate-area", () -> new AreaReport(module, target));
    if (wanted) {
      invocation.err().print(report.text());
    }
    return report.json();
  }
}
