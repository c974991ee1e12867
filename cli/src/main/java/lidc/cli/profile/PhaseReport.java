package lidc.cli.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import lidc.analysis.place.Phases;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;

/** What a circuit for each phase would gain. */
public final class PhaseReport {
  private PhaseReport() {}

  /** {@code files} names each phase's Verilog, unless none is written. */
  public static void add(
      Findings findings, Phases phases, long reconfiguration, List<String> files) {
    long single = Math.round(phases.single().cycles());
    findings.line("phases, within " + phases.budget() + " slots (estimate):");
    findings.line("  one circuit: " + single + " cycles, " + phases.single().slots() + " slots");
    var all = new ArrayList<Json>();
    for (Phases.Phase phase : phases.phases()) {
      int number = all.size() + 1;
      long cycles = Math.round(phase.choice().cycles());
      String options = "--phase " + number + " --buffer-budget " + phases.budget();
      findings.line(
          "  phase "
              + number
              + ", the loop at line "
              + phase.nest().location().line()
              + ": "
              + cycles
              + " cycles, "
              + phase.choice().slots()
              + " slots"
              + (files.isEmpty() ? "" : ", in " + files.get(number - 1)));
      Json json =
          LoopReport.located(phase.nest().location())
              .with("cycles", cycles)
              .with("slots", phase.choice().slots())
              .with("options", options);
      all.add(files.isEmpty() ? json : json.with("output", files.get(number - 1)));
    }
    long breakEven = (long) Math.floor(phases.breakEven());
    findings.line(
        String.format(
            Locale.ROOT,
            "  speed-up: %.2f, at %d cycles for a reconfiguration; %s",
            phases.speedUp(reconfiguration),
            reconfiguration,
            breakEven > 0 ? "it breaks even at " + breakEven : "it never pays"));
    findings
        .json()
        .with(
            "phases",
            new Json()
                .with("accuracy", "estimate")
                .with("budget", phases.budget())
                .with("single_cycles", single)
                .with("reconfigurations", Math.round(phases.reconfigurations()))
                .with("reconfiguration_cost", reconfiguration)
                .with("speedup", phases.speedUp(reconfiguration))
                .with("break_even", breakEven)
                .with("circuits", all));
  }
}
