package lidc.analysis.rate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** Picks the points that are worth their cost. */
public final class Frontier {
  private Frontier() {}

  /** The points that no other beats in both cost and time, cheapest first; of equals, the first. */
  public static <T> List<T> of(List<T> points, ToLongFunction<T> cost, ToDoubleFunction<T> time) {
    var kept = new ArrayList<T>();
    for (T point :
        points.stream().sorted(Comparator.comparingLong(cost).thenComparingDouble(time)).toList()) {
      if (kept.isEmpty()
          || time.applyAsDouble(point) < time.applyAsDouble(kept.get(kept.size() - 1))) {
        kept.add(point);
      }
    }
    return kept;
  }
}
