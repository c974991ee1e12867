package lidc.analysis.choice;

import java.util.List;
import lidc.ir.profile.Runs;

/**
 * Draws lengths from a histogram, the same on every machine. Any stretch of draws has nearly the
 * histogram's proportions, and a whole round of them has exactly its total.
 */
final class RunLengths {
  private final List<Runs.Bucket> buckets;
  private final long count;
  private final long[] credits;
  private final long[] remainders;

  RunLengths(Runs runs) {
    buckets = runs.buckets();
    count = runs.count();
    credits = new long[buckets.size()];
    remainders = buckets.stream().mapToLong(bucket -> bucket.count() / 2).toArray();
  }

  /** 0 if the histogram is empty. */
  long next() {
    if (buckets.isEmpty()) {
      return 0;
    }
    int due = 0;
    for (int i = 0; i < credits.length; i++) {
      credits[i] += buckets.get(i).count();
      due = credits[i] > credits[due] ? i : due;
    }
    credits[due] -= count;
    Runs.Bucket bucket = buckets.get(due);
    long owed = remainders[due] + bucket.total();
    remainders[due] = owed % bucket.count();
    return owed / bucket.count();
  }
}
