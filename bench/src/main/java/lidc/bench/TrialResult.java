package lidc.bench;

import java.util.regex.Pattern;

/** How a trial ended. Only one that passes has cycles. */
record TrialResult(Trial trial, Verdict verdict, long cycles, String message) {
  enum Verdict {
    PASS,
    /** Rejected, with a message at a line of the source. */
    REFUSED,
    /** A check failed, or the output or the cycles differ. */
    WRONG,
    /** Any other end. */
    FAULT
  }

  private static final Pattern LOCATED = Pattern.compile(":\\d+:\\d+: error:");

  static TrialResult wrong(Trial trial, String message) {
    return new TrialResult(trial, Verdict.WRONG, 0, message);
  }

  static TrialResult failed(Trial trial, Outcome outcome) {
    if (outcome.exitCode() == Outcome.REFUSED && LOCATED.matcher(outcome.message()).find()) {
      return new TrialResult(trial, Verdict.REFUSED, 0, outcome.message());
    }
    Verdict verdict = outcome.exitCode() == Outcome.CHECK_FAILED ? Verdict.WRONG : Verdict.FAULT;
    return new TrialResult(
        trial, verdict, 0, "exit code " + outcome.exitCode() + ": " + outcome.message());
  }

  boolean hasRatio() {
    return cycles > 0 && trial.peerCycles() > 0;
  }

  double ratio() {
    return (double) cycles / (double) trial.peerCycles();
  }
}
