package lidc.cli.system;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.IntStream;
import lidc.analysis.dataflow.PeriodicSchedule;
import lidc.analysis.dataflow.SelfTimedRun;
import lidc.analysis.system.SystemGraph;
import lidc.cli.output.Findings;
import lidc.cli.output.WordTable;
import lidc.ir.dataflow.DataflowGraph;
import lidc.ir.system.Network;

/**
 * The word of each station of a system that no neighbour stalls, and each wire's peak occupancy.
 */
public final class WordFindings {
  private WordFindings() {}

  public static void add(Findings findings, SystemDesign design) {
    Network network = design.network();
    SystemGraph drawn = design.model().inSections(network);
    DataflowGraph graph = drawn.graph();
    PeriodicSchedule all = SelfTimedRun.of(graph).orElse(null);
    if (all == null) {
      WordTable.addNotFound(findings);
      return;
    }
    List<Network.Station> stations = network.stations();
    var own =
        new PeriodicSchedule(
            all.startUp(),
            all.period(),
            IntStream.range(0, stations.size())
                .mapToObj(i -> all.starts().get(drawn.actorOf(i)))
                .toList(),
            List.of());
    boolean isExact = network.clocks().size() == 1 && design.model().doubt(network).isEmpty();
    WordTable.add(
        findings,
        own,
        stations.stream().map(station -> new WordTable.Row(station.name(), "")).toList(),
        isExact ? "exact" : "estimate");
    var peaks = new LinkedHashMap<String, Long>();
    for (int i = 0; i < graph.fifos().size(); i++) {
      DataflowGraph.Fifo fifo = graph.fifos().get(i);
      if (drawn.originOf(i).role() == SystemGraph.Role.TOKENS && !fifo.isSelfLoop()) {
        peaks.merge(fifo.name(), peak(fifo, all), Math::max);
      }
    }
    findings.line("peak occupancy, of each wire's fullest section:");
    findings.table("peak_occupancy", peaks);
  }

  /** The most tokens that wait at the start of a cycle. */
  private static long peak(DataflowGraph.Fifo fifo, PeriodicSchedule words) {
    long peak = fifo.tokens();
    long sent = 0;
    for (long start : words.starts().get(fifo.from())) {
      peak =
          Math.max(
              peak,
              fifo.tokens()
                  + moved(fifo.produced(), ++sent)
                  - moved(fifo.consumed(), words.startsBefore(fifo.to(), start + 1)));
    }
    return peak;
  }

  private static long moved(List<Long> phases, long firings) {
    return IntStream.range(0, phases.size())
        .mapToLong(
            phase -> phases.get(phase) * ((firings + phases.size() - 1 - phase) / phases.size()))
        .sum();
  }
}
