package lidc.sim.limit;

import java.util.Arrays;

/**
 * Counts the operations of each step, call after call. Its size is fixed: when the steps outgrow
 * the bins, neighbours merge.
 */
final class StepCounts {
  private static final int BINS = 512;

  private final long[] bins = new long[BINS];
  private int binBits;
  private long earlierSteps;
  private long steps;

  /** Counts an operation whose operands exist after that many steps, and gives its own step. */
  long countAfter(long step) {
    long index = earlierSteps + step;
    while (index >> binBits >= BINS) {
      Arrays.setAll(bins, i -> i < BINS / 2 ? bins[2 * i] + bins[2 * i + 1] : 0);
      binBits++;
    }
    bins[(int) (index >> binBits)]++;
    steps = Math.max(steps, index + 1);
    return step + 1;
  }

  void endCall() {
    earlierSteps = steps;
  }

  Parallelism parallelism() {
    return new Parallelism(
        steps, 1L << binBits, Arrays.stream(bins, 0, usedBins()).boxed().toList());
  }

  private int usedBins() {
    return (int) ((steps - 1) >> binBits) + 1;
  }
}
