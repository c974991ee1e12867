package lidc.cli.equiv;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/**
 * What a comparison may assume and spend.
 *
 * @param depth if it is not 0, so many cycles are checked, and no proof is tried
 * @param patience if it is not 0, a side that keeps the other waiting for longer is different
 * @param runs of random simulation, at most
 * @param skips whether regions that are the same in both are left out
 * @param assumptions by the name of a port or an array
 */
public record Limits(
    Instant deadline,
    int depth,
    long patience,
    int runs,
    long seed,
    boolean skips,
    Map<String, Assumption> assumptions) {
  /** The moment at which one part in {@code parts} of the time that is left will be over. */
  Instant share(int parts) {
    return Instant.now().plus(Duration.between(Instant.now(), deadline).dividedBy(parts));
  }

  /** Only the whole wrapper can count cycles from reset, or those of a wait. */
  boolean wantsAnyProof() {
    return depth == 0 && patience == 0;
  }

  boolean isOver() {
    return Instant.now().isAfter(deadline);
  }

  /** The same for one block of a system, whose inputs may be anything. */
  Limits forBlock(int parts) {
    return new Limits(share(parts), 0, 0, runs, seed, skips, Map.of());
  }
}
