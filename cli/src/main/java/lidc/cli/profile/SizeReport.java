package lidc.cli.profile;

import lidc.analysis.place.Placer;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.pipeline.Design;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;

/** The buffers of a circuit that was sized, or built within a budget. */
public final class SizeReport {
  private SizeReport() {}

  public static void add(Findings findings, Design design) {
    long total = Placer.slots(design.circuit().nodes());
    boolean minimal = design.settings().buffers().exact() && total == design.leastSlots();
    findings.line(
        "buffers: "
            + total
            + " slots ("
            + (minimal ? "exact minimum" : "bound; at least " + design.leastSlots() + " are needed")
            + " with the registers where they are)");
    var buffers = new Json();
    for (Node node : design.circuit().nodes()) {
      if (node.unit() instanceof Unit.Buffer buffer) {
        String name = design.netlist().nameOf(node.output(0));
        buffers.with(name, buffer.slots());
        findings.line("  " + name + ": " + buffer.slots());
      }
    }
    findings
        .json()
        .with("buffers", buffers)
        .with("total_slots", total)
        .with("minimal", minimal)
        .with("least_slots", design.leastSlots());
  }
}
