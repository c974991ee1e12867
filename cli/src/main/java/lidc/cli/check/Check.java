package lidc.cli.check;

import java.util.List;
import lidc.ir.source.Diagnostic;

/**
 * One thing that a run has checked.
 *
 * @param group such as {@code calls} or {@code requirements}
 * @param detail what was found, or why the check was skipped
 * @param faults why it did not pass
 */
public record Check(
    String group, String name, Verdict verdict, String detail, List<Diagnostic> faults) {
  /** How a check ended. */
  public enum Verdict {
    PASSED,
    FAILED,
    /** Nothing could be checked, because the input, a tool or lidc itself is at fault. */
    BROKEN,
    SKIPPED
  }

  /** A check that passed unless it has faults. */
  public static Check of(String group, String name, String detail, List<Diagnostic> faults) {
    return new Check(
        group, name, faults.isEmpty() ? Verdict.PASSED : Verdict.FAILED, detail, faults);
  }

  public static Check broken(String group, String name, List<Diagnostic> faults) {
    return new Check(group, name, Verdict.BROKEN, "", faults);
  }

  public static Check skipped(String group, String name, String reason) {
    return new Check(group, name, Verdict.SKIPPED, reason, List.of());
  }
}
