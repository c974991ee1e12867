package lidc.cli.pipeline;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import lidc.analysis.choice.Prediction;
import lidc.analysis.choice.Workload;
import lidc.ir.profile.Outcomes;
import lidc.ir.profile.Profile;
import lidc.ir.profile.Site;

/**
 * The constant trip counts of a design's loops, by their place in the source. Only the optimiser
 * finds these, so a plain translation borrows them to be weighed by the same work.
 */
public final class KnownTrips {
  private final Profile trips;

  public KnownTrips(Design optimised) {
    trips =
        new Profile(
            0,
            optimised.buffers().workload().decisions().stream()
                .filter(decision -> decision.basis() == Workload.Basis.CONSTANT)
                .collect(
                    Collectors.toMap(
                        Workload.Decision::site,
                        Workload.Decision::outcomes,
                        Outcomes::and,
                        LinkedHashMap::new)),
            Map.of());
  }

  /** The estimated cycles of one call of a design from the same source. */
  public double cycles(Design design) {
    Workload workload = design.buffers().workload();
    if (!design.settings().optimise()) {
      List<Site> sites = workload.decisions().stream().map(Workload.Decision::site).toList();
      workload =
          Workload.of(
              design.circuit(),
              design.profile().fittedTo(sites, trips.fittedTo(sites, Profile.NONE)));
    }
    return Prediction.of(design.circuit(), workload, Prediction.Effort.QUICK).cycles()
        / (double) workload.calls();
  }
}
