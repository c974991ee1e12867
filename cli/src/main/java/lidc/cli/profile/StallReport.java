package lidc.cli.profile;

import java.util.List;
import lidc.analysis.choice.Prediction;
import lidc.analysis.choice.Stalls;
import lidc.analysis.choice.Workload;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.cli.pipeline.Design;
import lidc.sim.profile.Profiler;

/** The stall cycles of a run, by source line. */
public final class StallReport {
  private static final int MOST_SHOWN = 8;

  private StallReport() {}

  /** Reports on a run that the profiler has watched, and that took the circuit {@code cycles}. */
  public static void add(
      Findings findings, Design design, Profiler profiler, long calls, long cycles) {
    Workload workload = Workload.of(design.circuit(), profiler.profile(calls));
    Prediction run =
        profiler
            .trace(calls)
            .flatMap(trace -> Prediction.of(design.circuit(), workload, trace))
            .orElseGet(() -> Prediction.of(design.circuit(), workload, Prediction.Effort.THOROUGH));
    String accuracy = run.isExact() && Math.round(run.cycles()) == cycles ? "exact" : "estimate";
    List<Stalls.Stall> stalls = run.stalls().stalls();
    long lost = stalls.stream().mapToLong(Stalls.Stall::cycles).sum();
    findings.line(
        "stalls: " + lost + " cycles of the critical path start no iteration (" + accuracy + ")");
    stalls.stream()
        .limit(MOST_SHOWN)
        .forEach(
            stall ->
                findings.line(
                    "  "
                        + stall.location().file()
                        + ":"
                        + stall.location().line()
                        + ": "
                        + stall.cycles()
                        + ", "
                        + reason(stall)));
    findings
        .json()
        .with(
            "stalls",
            new Json()
                .with("cycles", lost)
                .with("busy_cycles", run.stalls().busy())
                .with("accuracy", accuracy)
                .with(
                    "lines",
                    stalls.stream()
                        .map(
                            stall ->
                                LoopReport.located(stall.location())
                                    .with("cycles", stall.cycles())
                                    .with("cause", LoopReport.words(stall.cause()))
                                    .with("text", reason(stall)))
                        .toList()));
  }

  private static String reason(Stalls.Stall stall) {
    return switch (stall.cause()) {
      case OPERATOR -> "the stages of a " + stall.subject();
      case READ -> "waiting for a word of '" + stall.subject() + "'";
      case MEMORY_ORDER -> "accesses to '" + stall.subject() + "' keep their order";
      case MEMORY_PORT -> "the read port of '" + stall.subject() + "' is taken";
      case REGISTER -> "registers that the period needs";
      case SCHEDULE -> "values wait for their cycles in a static schedule";
      case CALL -> "the start or the end of a call";
      case BACK_PRESSURE -> "back-pressure";
    };
  }
}
