package lidc.cli.pipeline;

import lidc.analysis.place.Allocation;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * What the buffers are chosen for, if not simply for the best rate.
 *
 * @param budget the most slots
 * @param fewest whether to look for the fewest slots that keep the rate
 * @param throughput that rate, if it is not the best; 0 only avoids deadlock
 * @param phase the one phase whose speed counts, from 1; or 0 for all
 */
public record BufferGoal(
    @Nullable Long budget,
    boolean fewest,
    @Nullable BigFraction throughput,
    boolean exact,
    int phase) {
  /** The period that was asked for; null if any will do. */
  public @Nullable BigFraction period(BigFraction best) {
    if (throughput == null) {
      return best;
    }
    return throughput.equals(BigFraction.ZERO) ? null : throughput.reciprocal();
  }

  boolean isSet() {
    return budget != null || fewest || throughput != null || phase > 0;
  }

  Allocation.Trim trim() {
    return exact ? Allocation.Trim.EXACT : Allocation.Trim.FAST;
  }
}
