package lidc.cli.check;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lidc.cli.output.RunReport;
import lidc.ir.source.Diagnostic;

/** The checks that a simulation has made. */
public final class RunChecks {
  private static final String CALLS = "calls";
  private static final String CHECKS = "checks";

  /** CI systems refuse huge reports, so later calls share a case unless they fail. */
  private static final int MOST_SINGLE_CALLS = 10_000;

  private RunChecks() {}

  /** One check for each call, and one for the whole run, which also fails outside any call. */
  public static List<Check> ofCalls(RunReport run) {
    List<Long> cycles = run.cycles();
    int guilty = guiltyCall(run);
    var checks = new ArrayList<Check>();
    int calls = Math.max(cycles.size(), guilty);
    for (int first = 1, last; first <= calls; first = last + 1) {
      int endOfGroup = first < guilty ? guilty - 1 : calls;
      last = first <= MOST_SINGLE_CALLS || first == guilty ? first : endOfGroup;
      String name = first == last ? "call " + first : "calls " + first + " to " + last;
      String detail =
          last > cycles.size()
              ? ""
              : cycles.subList(first - 1, last).stream().mapToLong(Long::longValue).sum()
                  + " cycles";
      checks.add(
          guilty > 0 && first > guilty
              ? Check.skipped(CALLS, name, "call " + guilty + " failed")
              : Check.of(CALLS, name, detail, first == guilty ? faults(run) : List.of()));
    }
    checks.add(ofWhole(run));
    return checks;
  }

  public static Check ofWhole(RunReport run) {
    return Check.of(
        CHECKS, "simulation", run.totalCycles() + " cycles on " + run.simulator(), faults(run));
  }

  private static List<Diagnostic> faults(RunReport run) {
    return Stream.ofNullable(run.failure()).toList();
  }

  /** The number of the call that the failure names, or 0. */
  private static int guiltyCall(RunReport run) {
    Pattern naming = Pattern.compile("call (\\d+) of '" + Pattern.quote(run.top()) + "'");
    return faults(run).stream()
        .flatMap(failure -> Stream.concat(Stream.of(failure), failure.notes().stream()))
        .flatMap(part -> naming.matcher(part.message()).results())
        .map((MatchResult found) -> Integer.valueOf(found.group(1)))
        .findFirst()
        .orElse(0);
  }
}
