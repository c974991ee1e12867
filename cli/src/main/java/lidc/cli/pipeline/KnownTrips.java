package lidc.cli.pipeline;

import java.util.HashMap;
import java.util.Map;
import lidc.analysis.rate.LoopRate;
import lidc.analysis.rate.Workload;
import lidc.ir.handshake.Scope;
import lidc.ir.source.Location;

/**
 * The constant trip counts of a design's loops, by their place in the source. Only the optimiser
 * finds these, so a plain translation borrows them to be weighed by the same work.
 */
public final class KnownTrips {
  private final Map<Location, Long> trips = new HashMap<>();

  public KnownTrips(Design optimised) {
    for (Scope scope : optimised.circuit().scopes()) {
      if (scope.trips() > 0) {
        trips.merge(scope.location(), scope.trips(), Math::max);
      }
    }
  }

  /** The estimated cycles of one call of a design from the same source. */
  public double cycles(Design design) {
    boolean borrows = !design.settings().optimise();
    return design.loopRates().stream()
        .mapToDouble(rate -> Workload.cycles(rate) * (borrows ? correction(rate) : 1))
        .sum();
  }

  private double correction(LoopRate rate) {
    double factor = 1;
    for (Scope at = rate.loop(); at.kind() == Scope.Kind.LOOP; at = at.parent().level()) {
      if (at.trips() == 0) {
        factor *= (double) trips.getOrDefault(at.location(), Workload.ASSUMED_TRIPS);
        factor /= (double) Workload.ASSUMED_TRIPS;
      }
    }
    return factor;
  }
}
