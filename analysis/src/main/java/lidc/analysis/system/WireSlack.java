package lidc.analysis.system;

import java.util.Set;
import java.util.function.LongPredicate;
import lidc.analysis.rate.Search;
import lidc.ir.system.Network;
import org.apache.commons.math3.fraction.BigFraction;

/** How many more repeaters one wire can take, if no other changes, at no cost in throughput. */
public final class WireSlack {
  /** A wire that can take this many more is as good as free. */
  public static final int PLENTY = 1000;

  private WireSlack() {}

  /** At most {@link #PLENTY}; the queues of {@code unbounded} may grow with the wire. */
  public static long of(
      SystemModel model,
      Network sized,
      BigFraction period,
      int connection,
      Set<Integer> unbounded) {
    LongPredicate isFree =
        more ->
            model.solve(QueueSizing.lengthened(sized, connection, more), unbounded).meets(period);
    return isFree.test(PLENTY)
        ? PLENTY
        : Search.least(1, more -> more >= PLENTY || !isFree.test(more)) - 1;
  }
}
