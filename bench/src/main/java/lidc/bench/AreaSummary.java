package lidc.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import lidc.bench.AreaMeter.Figures;
import lidc.bench.AreaRow.Build;

/** The figures of a whole suite, a line for each. A ratio counts the kernels that the peer has. */
final class AreaSummary {
  private final List<Figures> rows;
  private final List<String> lines = new ArrayList<>();

  AreaSummary(List<Figures> rows, boolean isSynthesised) {
    this.rows = rows;
    ratio("LUTs x cycles over the peer's better build", AreaRow::better, Build::product);
    ratio("LUTs over the peer's", AreaRow::plain, Build::luts);
    ratio("Cycles over the peer's", AreaRow::plain, Build::cycles);
    ratio("LUTs over the peer's smallest build", AreaRow::small, Build::luts);
    ratio("Cycles over the peer's smallest build", AreaRow::small, Build::cycles);
    dsps();
    if (!rows.isEmpty()) {
      shares();
    }
    if (isSynthesised && !rows.isEmpty()) {
      errors();
    }
  }

  List<String> lines() {
    return lines;
  }

  private void ratio(String title, Function<AreaRow, Build> build, ToDoubleFunction<Build> figure) {
    List<Figures> known = known(build);
    ToDoubleFunction<Figures> ratio =
        row ->
            Math.max(1, figure.applyAsDouble(row.ours()))
                / figure.applyAsDouble(build.apply(row.peer()));
    if (!known.isEmpty()) {
      Figures worst = Collections.max(known, Comparator.comparingDouble(ratio));
      add(
          "%s: geometric mean %.3f of %d, worst %.3f (%s)",
          title,
          Math.exp(known.stream().mapToDouble(ratio).map(Math::log).average().orElseThrow()),
          known.size(),
          ratio.applyAsDouble(worst),
          worst.peer().name());
    }
  }

  private void dsps() {
    List<Figures> known = known(AreaRow::plain);
    long ours = known.stream().mapToLong(row -> row.ours().dsps()).sum();
    long theirs = known.stream().mapToLong(row -> row.peer().plain().dsps()).sum();
    if (!known.isEmpty()) {
      String ratio =
          theirs == 0
              ? ""
              : String.format(Locale.ROOT, ", ratio %.3f", (double) ours / (double) theirs);
      add("DSP blocks in all: %d, the peer's %d%s", ours, theirs, ratio);
    }
  }

  private void shares() {
    List<String> shares =
        IntStream.range(0, AreaMeter.KINDS.size())
            .mapToObj(kind -> AreaMeter.KINDS.get(kind) + " " + Math.round(meanPercent(kind)) + "%")
            .toList();
    add("Mean share of the estimate: %s", String.join(", ", shares));
  }

  private double meanPercent(int kind) {
    return rows.stream()
        .mapToDouble(row -> 100.0 * row.split().get(kind) / Math.max(1, row.estimate()))
        .average()
        .orElseThrow();
  }

  private void errors() {
    List<Figures> sorted =
        rows.stream().sorted(Comparator.comparingDouble(row -> Math.abs(row.error()))).toList();
    int last = sorted.size() - 1;
    add(
        "Error of the estimate: median %.1f%%, worst %+.1f%% (%s)",
        50
            * (Math.abs(sorted.get(last / 2).error())
                + Math.abs(sorted.get((last + 1) / 2).error())),
        100 * sorted.get(last).error(),
        sorted.get(last).peer().name());
  }

  private List<Figures> known(Function<AreaRow, Build> build) {
    return rows.stream().filter(row -> build.apply(row.peer()).isKnown()).toList();
  }

  @SuppressWarnings("AnnotateFormatMethod") // the annotation's library is no dependency
  private void add(String format, Object... values) {
    lines.add(String.format(Locale.ROOT, format, values));
  }
}
