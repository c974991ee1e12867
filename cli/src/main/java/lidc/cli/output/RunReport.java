package lidc.cli.output;

import java.util.List;
import java.util.OptionalLong;
import lidc.ir.source.Diagnostic;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@code sim} or {@code cosim}.
 *
 * @param cycles those of each call that ended
 * @param failure the check that failed, if one did
 * @param elapsed the cycles of all calls together, if they overlap
 */
public record RunReport(
    String top,
    List<Long> cycles,
    @Nullable Diagnostic failure,
    String simulator,
    double seconds,
    OptionalLong elapsed) {
  public RunReport(
      String top,
      List<Long> cycles,
      @Nullable Diagnostic failure,
      String simulator,
      double seconds) {
    this(top, cycles, failure, simulator, seconds, OptionalLong.empty());
  }

  public RunReport on(String otherSimulator, double itsSeconds) {
    return new RunReport(top, cycles, failure, otherSimulator, itsSeconds, elapsed);
  }

  public RunReport failing(Diagnostic check) {
    return new RunReport(top, cycles, check, simulator, seconds, elapsed);
  }

  public String summary() {
    if (failure != null) {
      return failure.render();
    }
    String calls = cycles.size() == 1 ? "1 call" : cycles.size() + " calls";
    return "lidc: "
        + top
        + ": "
        + calls
        + " in "
        + elapsed.orElse(totalCycles())
        + (elapsed.isPresent() ? " cycles, overlapped, on " : " cycles on ")
        + simulator
        + "; all results match\n";
  }

  public Json json() {
    Json json =
        Json.document()
            .with("top", top)
            .with("ok", failure == null)
            .with("cycles", totalCycles())
            .with(
                "calls",
                Json.listOf(cycles.size(), call -> new Json().with("cycles", cycles.get(call))))
            .with("seconds", seconds);
    elapsed.ifPresent(count -> json.with("elapsed_cycles", count));
    return failure == null
        ? json
        : json.with(
            "failure", LoopReport.located(failure.location()).with("message", failure.message()));
  }

  public long totalCycles() {
    return cycles.stream().mapToLong(Long::longValue).sum();
  }
}
