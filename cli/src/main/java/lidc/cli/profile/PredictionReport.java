package lidc.cli.profile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import lidc.analysis.choice.Prediction;
import lidc.analysis.choice.Utilisation;
import lidc.analysis.choice.Workload;
import lidc.analysis.rate.LoopRate;
import lidc.cli.output.Findings;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.cli.pipeline.Design;
import lidc.ir.profile.Profile;

/** The cycles of a whole call, the counts that they rest on, and how busy each part is. */
public final class PredictionReport {
  private static final int MOST_PARTS_SHOWN = 5;
  private static final int NEAR_WRITES = 16;

  private PredictionReport() {}

  public static void add(Findings findings, Design design, List<LoopRate> rates) {
    Workload workload = design.buffers().workload();
    Prediction prediction = Prediction.of(design.circuit(), workload, Prediction.Effort.THOROUGH);
    Utilisation utilisation = Utilisation.of(design.circuit(), workload, rates);
    List<Workload.Decision> assumed =
        workload.decisions().stream()
            .filter(decision -> decision.basis() == Workload.Basis.ASSUMED)
            .toList();
    long cycles = Math.round(prediction.cycles());
    long each = Math.round(prediction.cycles() / (double) workload.calls());
    long least = (long) utilisation.leastCycles();
    boolean counted = design.profile().calls() > 0;
    findings.line(
        "a call takes "
            + each
            + " cycles"
            + (workload.calls() > 1 ? ", and all " + workload.calls() + " take " + cycles : "")
            + " (estimate)");
    if (!assumed.isEmpty()) {
      findings.line(
          "  assumed: "
              + Findings.abridged(
                  assumed.stream()
                      .map(decision -> assumption(design, decision))
                      .distinct()
                      .toList(),
                  ", ")
              + (counted ? "" : "; --profile counts them"));
    }
    String certainty = assumed.isEmpty() ? "bound" : "estimate";
    findings.line("  no buffers bring it below " + least + " (" + certainty + ")");
    List<Utilisation.Part> parts =
        utilisation.parts().stream()
            .sorted(Comparator.comparingDouble(Utilisation.Part::cycles).reversed())
            .toList();
    parts.stream()
        .limit(MOST_PARTS_SHOWN)
        .forEach(
            part ->
                findings.line(
                    "  " + name(part) + " is busy for " + Math.round(part.cycles()) + " cycles"));
    Json json =
        new Json()
            .with("cycles", cycles)
            .with("calls", workload.calls())
            .with("cycles_per_call", each)
            .with("accuracy", "estimate")
            .with("least_cycles_per_call", least)
            .with("least_accuracy", certainty)
            .with("parts", parts.stream().map(part -> json(part, utilisation)).toList())
            .with(
                "decisions",
                workload.decisions().stream().map(decision -> json(design, decision)).toList());
    findings.json().with("predicted_cycles", cycles).with("prediction", json);
    addCollisions(findings, design.profile());
  }

  private static String assumption(Design design, Workload.Decision decision) {
    int line = design.circuit().scopes().get(decision.scope()).location().line();
    if (decision.isLoop()) {
      return Math.round(decision.trips()) + " trips at line " + line;
    }
    return decision.outcomes().probability() == 0.5
        ? "even odds at line " + line
        : "the loop at line " + line + " runs";
  }

  private static String name(Utilisation.Part part) {
    return switch (part.kind()) {
      case LOOP -> "the loop at line " + part.location().line();
      case CONDITIONAL -> "the conditional at line " + part.location().line();
      case READ_PORT -> "the read port of '" + part.name() + "'";
    };
  }

  private static Json json(Utilisation.Part part, Utilisation all) {
    return LoopReport.located(part.location())
        .with("kind", LoopReport.words(part.kind()))
        .with("name", part.name())
        .with("visits", part.visits())
        .with("interval", part.interval())
        .with("utilisation", all.of(part));
  }

  private static Json json(Design design, Workload.Decision decision) {
    Json json =
        LoopReport.located(design.circuit().scopes().get(decision.scope()).location())
            .with(
                "basis",
                decision.basis() == Workload.Basis.PROFILE && design.profile().calls() == 0
                    ? "pragma"
                    : LoopReport.words(decision.basis()));
    return decision.isLoop()
        ? json.with("trips", decision.trips())
        : json.with("probability", decision.outcomes().probability());
  }

  private static void addCollisions(Findings findings, Profile profile) {
    var all = new ArrayList<Json>();
    var lines = new ArrayList<String>();
    profile
        .collisions()
        .forEach(
            (site, met) -> {
              double share = met.shareWithin(NEAR_WRITES);
              all.add(
                  new Json()
                      .with("file", site.file())
                      .with("line", site.line())
                      .with("array", met.array())
                      .with("reads", met.reads())
                      .with("share", share));
              if (met.reads() > 1) {
                lines.add(
                    String.format(
                        Locale.ROOT,
                        "'%s' at line %d: %.1f%%",
                        met.array(),
                        site.line(),
                        100 * share));
              }
            });
    if (!lines.isEmpty()) {
      findings.line(
          "reads that met one of the last "
              + NEAR_WRITES
              + " writes (exact): "
              + Findings.abridged(lines, ", "));
    }
    if (profile.calls() > 0) {
      findings.json().with("collisions", all);
    }
  }
}
