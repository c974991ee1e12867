package lidc.cli.graph;

import java.util.LinkedHashMap;
import lidc.analysis.dataflow.BufferSizing;
import lidc.analysis.rate.LoopRate;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;

/** The slots that a sizing gives to a graph's channels. */
public final class BufferReport {
  private BufferReport() {}

  public static void add(
      Findings findings, SolvedGraph solved, BufferSizing.Sizing sizing, boolean exact) {
    boolean minimal = exact && sizing.isMinimal();
    boolean slows = !sizing.period().equals(solved.rate.period());
    String period = Json.fraction(sizing.period());
    String trust =
        minimal ? "exact minimum" : "bound; at least " + sizing.lowerBound() + " are needed";
    findings.line(
        "buffers: "
            + sizing.total()
            + " slots for a period of "
            + period
            + " ("
            + trust
            + ")"
            + (slows ? ", limited by back-pressure" : ""));
    var slots = new LinkedHashMap<String, Long>();
    sizing.slots().forEach((fifo, count) -> slots.put(solved.fifo(fifo).name(), count));
    findings.table("buffers", slots);
    findings
        .json()
        .with("total_slots", sizing.total())
        .with("sized_period", period)
        .with(
            "sized_limited_by",
            LoopReport.words(slows ? LoopRate.Limit.BACK_PRESSURE : solved.limit()))
        .with("minimal", minimal)
        .with("least_slots", sizing.lowerBound());
  }
}
