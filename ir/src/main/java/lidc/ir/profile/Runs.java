package lidc.ir.profile;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A histogram of lengths: a loop's trips, or the runs of equal outcomes of a conditional. */
public record Runs(List<Bucket> buckets) {
  public static final Runs NONE = new Runs(List.of());

  /** {@code count} runs of similar length, which sum to {@code total}. */
  public record Bucket(long count, long total) {}

  /** Collects lengths: short ones exactly, and longer ones in four buckets for each doubling. */
  public static final class Tally {
    private static final int SIGNIFICANT_BITS = 3;

    private final Map<Long, Bucket> byLeastLength = new TreeMap<>();

    public void add(long length) {
      int dropped = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(length) - SIGNIFICANT_BITS);
      byLeastLength.merge(
          length >> dropped << dropped,
          new Bucket(1, length),
          (old, one) -> new Bucket(old.count() + 1, old.total() + length));
    }

    public Runs runs() {
      return new Runs(List.copyOf(byLeastLength.values()));
    }
  }

  private static final long PARTS = 1_000_000;

  public Runs {
    buckets = List.copyOf(buckets);
  }

  /** Runs as equal as they can be, whose mean is at least 1. */
  public static Runs ofMean(double mean) {
    return new Runs(List.of(new Bucket(PARTS, Math.round(Math.max(1, mean) * PARTS))));
  }

  public long count() {
    return buckets.stream().mapToLong(Bucket::count).sum();
  }

  public long total() {
    return buckets.stream().mapToLong(Bucket::total).sum();
  }

  /** 0 if there is no run. */
  public double mean() {
    return buckets.isEmpty() ? 0 : (double) total() / (double) count();
  }

  public Runs and(Runs more) {
    return new Runs(Stream.concat(buckets.stream(), more.buckets.stream()).toList());
  }
}
