package lidc.ir.profile;

import java.util.List;

/**
 * How often a read met a recent write.
 *
 * @param byDistance entry k counts the reads whose word was written by one of the last 2^k writes
 *     to the array, and by none of the last 2^(k-1)
 */
public record Collisions(String array, long reads, List<Long> byDistance) {
  public static final int DISTANCES = 7;

  /** A write further back than this many is no collision. */
  public static final int WINDOW = 1 << (DISTANCES - 1);

  public Collisions {
    byDistance = List.copyOf(byDistance);
  }

  /** The entry that counts a read of what the {@code writes}-th last write wrote. */
  public static int entryOf(long writes) {
    return Long.SIZE - Long.numberOfLeadingZeros(writes - 1);
  }

  /** The share of reads that met one of the last {@code writes} writes, rounded up to an entry. */
  public double shareWithin(int writes) {
    long met = byDistance.stream().limit(entryOf(writes) + 1L).mapToLong(Long::longValue).sum();
    return reads == 0 ? 0 : (double) met / (double) reads;
  }
}
