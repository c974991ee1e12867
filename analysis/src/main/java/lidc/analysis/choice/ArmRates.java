package lidc.analysis.choice;

import lidc.ir.profile.Outcomes;

/**
 * The rate of a well-buffered conditional, after Gill, Gupta and Singh, "Performance Estimation and
 * Slack Matching for Pipelined Asynchronous Architectures with Choice". With evenly interleaved
 * outcomes both arms work at once; in a run of equal outcomes only one does.
 */
final class ArmRates {
  private ArmRates() {}

  /** Items for each cycle, given the best rate of each arm alone. */
  static double of(Outcomes outcomes, double ifTrue, double ifFalse) {
    double share = outcomes.probability();
    if (share < 0.5 && outcomes.wasReached()) {
      return of(new Outcomes(outcomes.ifFalse(), outcomes.ifTrue()), ifFalse, ifTrue);
    }
    if (share == 1 || !outcomes.wasReached()) {
      return ifTrue;
    }
    double evenRun = share / (1 - share);
    double clustering = Math.max(1, outcomes.ifTrue().mean() / evenRun);
    double clustered =
        clustering * (evenRun + 1) / (clustering * evenRun / ifTrue + (clustering - 1) / ifFalse);
    return Math.min(clustered, ifFalse / (1 - share));
  }
}
