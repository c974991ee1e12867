package lidc.sim.limit;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The operations of a run, if each takes one step and starts as soon as its operands exist.
 *
 * @param steps the critical path
 * @param bins the operations of each {@code stepsPerBin} steps; the last bin may have fewer steps
 */
public record Parallelism(long steps, long stepsPerBin, List<Long> bins) {
  public long operations() {
    return sum(bins);
  }

  /** The same in at most that many bins. */
  public Parallelism coarsened(int mostBins) {
    int group = Math.max(1, (bins.size() + mostBins - 1) / mostBins);
    return new Parallelism(
        steps,
        stepsPerBin * group,
        IntStream.iterate(0, first -> first < bins.size(), first -> first + group)
            .mapToObj(first -> sum(bins.subList(first, Math.min(first + group, bins.size()))))
            .toList());
  }

  /** Steps count from 1. */
  public long firstStep(int bin) {
    return bin * stepsPerBin + 1;
  }

  public long lastStep(int bin) {
    return Math.min(steps, (bin + 1) * stepsPerBin);
  }

  public double operationsPerStep(int bin) {
    return (double) bins.get(bin) / (double) (lastStep(bin) - firstStep(bin) + 1);
  }

  private static long sum(List<Long> counts) {
    return counts.stream().mapToLong(Long::longValue).sum();
  }
}
