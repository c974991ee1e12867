package lidc.sim.netlist;

import java.util.Arrays;
import java.util.Optional;

/**
 * Counts how often each partition runs at the start of a simulation. Finding out whether one must
 * run costs more than its logic, so one that mostly does is better run in every cycle.
 */
final class Activity {
  /** The passes over the design that are counted. */
  static final int PASSES = 1 << 15;

  private static final double BUSY = 0.5;
  private static final double WORTH_NEW_CODE = 0.8;

  private final int[] runs;
  private int passes;

  Activity(int banks) {
    runs = new int[banks * Bank.SIZE];
  }

  void count(int bank, long partitions) {
    for (long flags = partitions; flags != 0; flags &= flags - 1) {
      runs[bank * Bank.SIZE + Long.numberOfTrailingZeros(flags)]++;
    }
  }

  /** Says whether that was the last pass to count. */
  boolean endPass() {
    return ++passes == PASSES;
  }

  /** A word of flags for each bank; empty unless they do enough of the work to pay for new code. */
  Optional<long[]> busyPartitions() {
    long[] busy = new long[runs.length / Bank.SIZE];
    long theirRuns = 0;
    for (int partition = 0; partition < runs.length; partition++) {
      if (runs[partition] >= BUSY * passes) {
        busy[partition / Bank.SIZE] |= Bank.bit(partition);
        theirRuns += runs[partition];
      }
    }
    return theirRuns > WORTH_NEW_CODE * (double) Arrays.stream(runs).asLongStream().sum()
        ? Optional.of(busy)
        : Optional.empty();
  }
}
