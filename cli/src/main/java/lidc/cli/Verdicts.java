package lidc.cli;

import java.util.ArrayList;
import java.util.List;
import lidc.cli.check.Check;
import lidc.cli.check.Requirement;
import lidc.cli.check.Requirements;
import lidc.cli.check.RunChecks;
import lidc.cli.output.Json;
import lidc.cli.output.LoopReport;
import lidc.cli.output.RunReport;
import lidc.ir.source.Diagnostic;
import org.jspecify.annotations.Nullable;

/** Judges what a command has built and found, and keeps each check for the JUnit report. */
final class Verdicts {
  private static final String CHECKS = "checks";
  private static final String BUILD = "build";

  private final Invocation invocation;
  private final List<Check> ofRequirements = new ArrayList<>();

  Verdicts(Invocation invocation) {
    this.invocation = invocation;
  }

  /** Prints each requirement that is not met, adds all to the JSON, and tells whether all are. */
  boolean meets(Requirements requirements) {
    if (requirements.isEmpty()) {
      return true;
    }
    Results results = invocation.results();
    List<Requirement> judged = invocation.passes().timed("requirements", () -> judge(requirements));
    List<Diagnostic> failures = judged.stream().flatMap(one -> one.failure().stream()).toList();
    failures.stream().distinct().forEach(invocation::show);
    judged.forEach(one -> ofRequirements.add(one.check()));
    if (requirements.cycles() != null
        && judged.stream().noneMatch(one -> one.kind().equals(Requirement.CYCLES))) {
      ofRequirements.add(
          Check.skipped("requirements", Requirement.CYCLES, "no run came to its end"));
    }
    Json document = results.document;
    if (document != null) {
      document.with("requirements", judged.stream().map(Requirement::json).toList());
      if (!failures.isEmpty() && document.has("ok") && !document.has("failure")) {
        Diagnostic first = failures.get(0);
        document
            .with("ok", false)
            .with("failure", LoopReport.located(first.location()).with("message", first.message()));
      }
    }
    return failures.isEmpty();
  }

  private List<Requirement> judge(Requirements requirements) {
    Results results = invocation.results();
    if (results.design != null) {
      return requirements.of(results.design, results.run, invocation.diagnostics());
    }
    return results.system == null ? List.of() : requirements.of(results.system, results.run);
  }

  /** The checks of a command that came to its end. */
  List<Check> all() {
    Results results = invocation.results();
    var checks = new ArrayList<>(List.of(Check.of(CHECKS, BUILD, "", List.of())));
    RunReport run = results.run;
    if (run != null) {
      checks.addAll(
          results.system == null ? RunChecks.ofCalls(run) : List.of(RunChecks.ofWhole(run)));
    }
    checks.addAll(results.checks);
    checks.addAll(ofRequirements);
    return checks;
  }

  /** The one check of a command that stopped, with the reason if no diagnostic has given it. */
  List<Check> stopped(int exitCode, @Nullable Diagnostic reason) {
    List<Diagnostic> faults =
        reason != null
            ? List.of(reason)
            : invocation.diagnostics().all().stream()
                .filter(message -> message.severity() == Diagnostic.Severity.ERROR)
                .toList();
    return List.of(
        exitCode == ExitCode.CHECK_FAILED
            ? Check.of(CHECKS, BUILD, "", faults)
            : Check.broken(CHECKS, BUILD, faults));
  }
}
