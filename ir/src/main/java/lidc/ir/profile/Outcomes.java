package lidc.ir.profile;

/**
 * How a conditional went, as runs of each outcome. A loop has only runs of {@code true}: its trips.
 */
public record Outcomes(Runs ifTrue, Runs ifFalse) {
  public static Outcomes ofTrips(Runs trips) {
    return new Outcomes(trips, Runs.NONE);
  }

  /** Independent outcomes, of which that share is true. */
  public static Outcomes ofProbability(double share) {
    return new Outcomes(
        share == 0 ? Runs.NONE : Runs.ofMean(share == 1 ? 1 : 1 / (1 - share)),
        share == 1 ? Runs.NONE : Runs.ofMean(share == 0 ? 1 : 1 / share));
  }

  public boolean wasReached() {
    return ifTrue.count() + ifFalse.count() > 0;
  }

  /** The share of true outcomes; 0 if there was none. */
  public double probability() {
    return wasReached() ? ifTrue.total() / ((double) ifTrue.total() + (double) ifFalse.total()) : 0;
  }

  public Outcomes and(Outcomes more) {
    return new Outcomes(ifTrue.and(more.ifTrue), ifFalse.and(more.ifFalse));
  }
}
