package lidc.analysis.rate;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.LongPredicate;

/**
 * Looks for few slots with which a graph meets a goal. More slots never slow a graph, and only
 * those on its critical cycle can speed it up; every search here rests on that.
 *
 * @param tooSmall nothing if a sizing meets the goal, and else the buffers on its critical cycle
 * @param step the multiples in which a buffer's slots are of use
 */
public record SlotSearch(
    Function<Map<Integer, Long>, Optional<List<Integer>>> tooSmall, IntToLongFunction step) {
  /** Slots by buffer; no sizing with fewer than {@code lowerBound} in all meets the goal. */
  public record Result(Map<Integer, Long> slots, long lowerBound) {}

  private static final int MOST_CANDIDATES = 50_000;

  public static long sum(Map<Integer, Long> slots) {
    return slots.values().stream().reduce(0L, Math::addExact);
  }

  /** Grows the buffers of the critical cycle, ever faster, until the goal holds. */
  public Map<Integer, Long> grown(Map<Integer, Long> floor) {
    var slots = new TreeMap<>(floor);
    for (Optional<List<Integer>> small = tooSmall.apply(slots);
        small.isPresent();
        small = tooSmall.apply(slots)) {
      if (small.get().isEmpty()) {
        throw new IllegalArgumentException("no buffer can reach the goal");
      }
      for (int buffer : small.get()) {
        slots.merge(
            buffer,
            slotsOf(slots, buffer) - slotsOf(floor, buffer) + step.applyAsLong(buffer),
            Math::addExact);
      }
    }
    return slots;
  }

  /** Shrinks each buffer of a sizing that meets the goal, as far as it goes. */
  public Map<Integer, Long> trimmed(Map<Integer, Long> enough, Map<Integer, Long> floor) {
    var slots = new TreeMap<>(enough);
    floor.forEach(
        (buffer, from) -> {
          long known = slotsOf(slots, buffer);
          slots.put(
              buffer,
              least(
                  buffer,
                  from,
                  tried -> tried >= known || tooSmall.apply(with(slots, buffer, tried)).isEmpty()));
        });
    return slots;
  }

  /** The fewest slots of one buffer, from {@code from} upward, that are enough. */
  public long least(int buffer, long from, LongPredicate isEnough) {
    long size = step.applyAsLong(buffer);
    return from
        + size
            * Search.least(
                0, steps -> isEnough.test(Math.addExact(from, Math.multiplyExact(steps, size))));
  }

  /**
   * Tries sizings in the order of their totals, after Stuijk, Geilen and Basten, "Exploring
   * trade-offs in buffer requirements and throughput constraints for synchronous dataflow graphs".
   * If that takes too many, it gives {@code enough} with the bound that it has reached.
   */
  public Result exact(Map<Integer, Long> enough, Map<Integer, Long> floor) {
    var byTotal = new TreeMap<Long, Set<Map<Integer, Long>>>(Map.of(sum(floor), Set.of(floor)));
    int tried = 0;
    while (!byTotal.isEmpty() && byTotal.firstKey() < sum(enough)) {
      Map.Entry<Long, Set<Map<Integer, Long>>> smallest = byTotal.pollFirstEntry();
      for (Map<Integer, Long> slots : smallest.getValue()) {
        if (++tried > MOST_CANDIDATES) {
          return new Result(enough, smallest.getKey());
        }
        Optional<List<Integer>> small = tooSmall.apply(slots);
        if (small.isEmpty()) {
          return new Result(slots, smallest.getKey());
        }
        for (int buffer : small.get()) {
          Map<Integer, Long> larger =
              with(slots, buffer, slotsOf(slots, buffer) + step.applyAsLong(buffer));
          byTotal.computeIfAbsent(sum(larger), total -> new LinkedHashSet<>()).add(larger);
        }
      }
    }
    return new Result(enough, sum(enough));
  }

  private static Map<Integer, Long> with(Map<Integer, Long> slots, int buffer, long count) {
    var changed = new TreeMap<>(slots);
    changed.put(buffer, count);
    return changed;
  }

  private static long slotsOf(Map<Integer, Long> slots, int buffer) {
    return requireNonNull(slots.get(buffer));
  }
}
