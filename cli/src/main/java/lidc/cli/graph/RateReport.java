package lidc.cli.graph;

import java.util.ArrayList;
import java.util.List;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.ir.dataflow.DataflowGraph;
import org.apache.commons.math3.fraction.BigFraction;

/** A graph's repetition vector, its period, and the cycle that sets it. */
public final class RateReport {
  private RateReport() {}

  public static void add(Findings findings, SolvedGraph solved) {
    DataflowGraph graph = solved.graph();
    BigFraction period = solved.rate.period();
    String throughput =
        period == null
            ? "0"
            : period.equals(BigFraction.ZERO) ? "inf" : Json.fraction(period.reciprocal());
    var counts = new Json();
    var shownCounts = new ArrayList<String>();
    for (int actor = 0; actor < graph.actors().size(); actor++) {
      counts.with(solved.actorName(actor), solved.repetitions[actor]);
      shownCounts.add(solved.actorName(actor) + " " + solved.repetitions[actor]);
    }
    List<DataflowGraph.Fifo> channels = solved.rate.cycle().stream().map(solved::fifo).toList();
    List<String> cycle = channels.stream().map(fifo -> solved.actorName(fifo.from())).toList();
    findings
        .json()
        .with("graph", graph.name())
        .with("deadlock", period == null)
        .with("throughput", throughput)
        .with("period", period == null ? "inf" : Json.fraction(period))
        .with("accuracy", "exact")
        .with("repetitions", counts)
        .with("critical_cycle", cycle)
        .with("critical_channels", channels.stream().map(DataflowGraph.Fifo::name).toList());

    findings.line(
        graph.name()
            + ": "
            + graph.actors().size()
            + " actors, "
            + graph.fifos().size()
            + " channels");
    findings.line("repetitions: " + Findings.abridged(shownCounts, ", "));
    if (period != null) {
      String limit = LoopReport.words(solved.limit());
      findings.json().with("limited_by", limit);
      findings.line(
          "period: " + Json.fraction(period) + ", throughput: " + throughput + " (exact)");
      findings.line(
          "critical cycle: "
              + (cycle.isEmpty()
                  ? "none; any actor may overlap with itself"
                  : Findings.abridged(cycle, " -> ") + " -> " + cycle.get(0)));
      findings.line("limited by: " + limit);
    }
  }
}
