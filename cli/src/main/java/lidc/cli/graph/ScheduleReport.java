package lidc.cli.graph;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.analysis.dataflow.BufferSizing;
import lidc.analysis.dataflow.Equalisation;
import lidc.analysis.dataflow.PeriodicSchedule;
import lidc.analysis.dataflow.SelfTimedRun;
import lidc.analysis.dataflow.StaticSchedule;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.WordTable;
import lidc.ir.dataflow.DataflowGraph;

/** A graph's self-timed schedule, and the equalised one where that is cheaper. */
public final class ScheduleReport {
  /** Equalisation may move every actor for each channel. */
  private static final int MOST_CHANNELS_EQUALISED = 5_000;

  private ScheduleReport() {}

  public static void add(Findings findings, DataflowGraph graph, Map<Integer, Long> slots) {
    PeriodicSchedule schedule = SelfTimedRun.of(BufferSizing.bounded(graph, slots)).orElse(null);
    if (schedule == null) {
      WordTable.addNotFound(findings);
      return;
    }
    addWords(findings, graph, schedule);
    findings.line("peak occupancy:");
    findings.table("peak_occupancy", byChannel(graph, schedule.peaks()));
    if (!Equalisation.appliesTo(graph)) {
      return;
    }
    if (graph.fifos().size() > MOST_CHANNELS_EQUALISED) {
      findings.line("equalisation: not tried on over " + MOST_CHANNELS_EQUALISED + " channels");
    } else {
      addEqualised(
          findings, graph, StaticSchedule.of(graph, schedule), Equalisation.of(graph, slots));
    }
  }

  private static void addEqualised(
      Findings findings, DataflowGraph graph, StaticSchedule selfTimed, StaticSchedule balanced) {
    boolean saves = StaticSchedule.BY_COST.compare(balanced, selfTimed) < 0;
    StaticSchedule chosen = saves ? balanced : selfTimed;
    Findings part = findings.writingTo(new Json().with("saves", saves));
    part.json()
        .with("registers_before", selfTimed.registers())
        .with("registers_after", chosen.registers())
        .with("spare_registers_before", selfTimed.spareRegisters())
        .with("spare_registers_after", chosen.spareRegisters());
    findings.json().with("equalisation", part.json());
    if (!saves) {
      part.line("equalisation: saves none of the " + cost(selfTimed));
      return;
    }
    part.line("equalisation: " + cost(balanced) + ", in place of " + cost(selfTimed));
    Map<String, Long> added = byChannel(graph, balanced.addedLatency());
    added.values().removeIf(latency -> latency == 0);
    part.line(added.isEmpty() ? "added latency: none" : "added latency:");
    part.table("added_latency", added);
    addWords(part, graph, balanced.words());
    part.line("registers after the added latency:");
    part.table("registers", byChannel(graph, balanced.held()));
  }

  private static String cost(StaticSchedule schedule) {
    return schedule.registers() + " registers (" + schedule.spareRegisters() + " spare)";
  }

  private static void addWords(Findings findings, DataflowGraph graph, PeriodicSchedule schedule) {
    List<WordTable.Row> rows =
        graph.actors().stream().map(actor -> new WordTable.Row(actor.name(), "")).toList();
    WordTable.add(findings, schedule, rows, "exact");
  }

  private static Map<String, Long> byChannel(DataflowGraph graph, List<Long> figures) {
    var named = new LinkedHashMap<String, Long>();
    for (int i = 0; i < graph.fifos().size(); i++) {
      if (!graph.fifos().get(i).isSelfLoop()) {
        named.put(graph.fifos().get(i).name(), figures.get(i));
      }
    }
    return named;
  }
}
