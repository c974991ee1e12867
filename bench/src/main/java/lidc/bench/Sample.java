package lidc.bench;

import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Repeated measurements of one thing. */
record Sample(List<Double> values) {
  double median() {
    List<Double> sorted = values.stream().sorted().toList();
    return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
  }

  /** The median, and half the range as a share of it. */
  String text() {
    double spread = (Collections.max(values) - Collections.min(values)) / 2 / median();
    String figure = String.format(Locale.ROOT, median() < 100 ? "%.3g" : "%,.0f", median());
    return values.size() == 1 ? figure : figure + " ±" + Math.round(100 * spread) + "%";
  }
}
