package lidc.analysis.rate;

import lidc.ir.handshake.Scope;

/** Weighs the loops of a circuit against each other, by how often their bodies run in one call. */
public final class Workload {
  /** What a loop whose length depends on data counts as. */
  public static final long ASSUMED_TRIPS = 100;

  private Workload() {}

  public static double iterations(Scope loop) {
    double count = 1;
    for (Scope at = loop; at.kind() == Scope.Kind.LOOP; at = at.parent().level()) {
      count *= (double) (at.trips() == 0 ? ASSUMED_TRIPS : at.trips());
    }
    return count;
  }

  /**
   * The cycles of a loop's own iterations. One around other loops starts few, and counts as none.
   */
  public static double cycles(LoopRate rate) {
    return rate.limit() == LoopRate.Limit.INNER_LOOP
        ? 0
        : iterations(rate.loop()) * rate.interval().doubleValue();
  }
}
