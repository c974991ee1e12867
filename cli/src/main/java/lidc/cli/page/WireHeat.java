package lidc.cli.page;

import java.util.*;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import lidc.cli.output.Json;
import lidc.ir.source.Location;
import lidc.sim.netlist.Simulator;
import lidc.sim.netlist.Watcher;

/**
 * Counts on a running netlist when each of some conditions holds, in columns of time that merge as
 * the run grows. To read an inner wire costs a pass over the design, so a long run is only sampled.
 */
final class WireHeat implements Watcher {
  static final int COLUMNS = 96;
  private static final int MOST_ROWS = 60;

  /** Every instant is read until this many nets have been evaluated. */
  private static final long NETS_READ_IN_FULL = 100_000_000;

  private static final long SEED = 1;

  /** What a row watches; an instant counts for it only if its clock ticks. */
  record Probe(String name, Location location, BooleanSupplier ticks, BooleanSupplier holds) {}

  private static final class Row {
    final Probe probe;
    final long[] seen = new long[COLUMNS];
    final long[] held = new long[COLUMNS];

    Row(Probe probe) {
      this.probe = probe;
    }

    /** Rounded up, so that 0 means never; -1 if the column was not read. */
    long percent(int column) {
      return seen[column] == 0 ? -1 : -Math.floorDiv(-100 * held[column], seen[column]);
    }

    double share() {
      return (double) Arrays.stream(held).sum() / (double) Math.max(1, Arrays.stream(seen).sum());
    }
  }

  private final List<Row> rows;
  private final long instantsReadInFull;
  private final SplittableRandom dice = new SplittableRandom(SEED);
  private long instants;
  private long read;
  private long columnWidth = 1;

  WireHeat(List<Probe> probes, long instantsReadInFull) {
    rows = probes.stream().map(Row::new).toList();
    this.instantsReadInFull = instantsReadInFull;
  }

  static WireHeat of(List<Probe> probes, Simulator simulator) {
    return new WireHeat(probes, NETS_READ_IN_FULL / Math.max(1, simulator.netlist().size()) + 1);
  }

  @Override
  public void sample(Simulator simulator) {
    if (!simulator.inReset()) {
      count();
    }
  }

  void count() {
    if (instants == COLUMNS * columnWidth) {
      columnWidth *= 2;
      for (Row row : rows) {
        halve(row.seen);
        halve(row.held);
      }
    }
    int column = (int) (instants / columnWidth);
    // A random choice cannot fall in step with a loop. Each sample stands for those left out.
    long weight = 1 + instants++ / instantsReadInFull;
    if (rows.isEmpty() || dice.nextLong(weight) != 0) {
      return;
    }
    read++;
    for (Row row : rows) {
      if (row.probe.ticks().getAsBoolean()) {
        row.seen[column] += weight;
        row.held[column] += row.probe.holds().getAsBoolean() ? weight : 0;
      }
    }
  }

  private static void halve(long[] columns) {
    for (int i = 0; i < COLUMNS; i++) {
      columns[i] = i < COLUMNS / 2 ? columns[2 * i] + columns[2 * i + 1] : 0;
    }
  }

  /** The rows that hold most often. */
  Json json(Sources sources) {
    int columns = (int) ((instants + columnWidth - 1) / columnWidth);
    List<Row> active =
        rows.stream()
            .filter(row -> row.share() > 0)
            .sorted(Comparator.comparingDouble(Row::share).reversed())
            .toList();
    return new Json()
        .with("accuracy", rows.isEmpty() || read == instants ? Page.EXACT : Page.ESTIMATE)
        .with("instants", instants)
        .with("read", read)
        .with("column_width", columnWidth)
        .with("watched", rows.size())
        .with("active", active.size())
        .with(
            "rows",
            active.stream().limit(MOST_ROWS).map(row -> json(row, columns, sources)).toList());
  }

  private static Json json(Row row, int columns, Sources sources) {
    return sources
        .at(row.probe.location())
        .with("name", row.probe.name())
        .with("count", Arrays.stream(row.held).sum())
        .with("of", Arrays.stream(row.seen).sum())
        .with("percents", IntStream.range(0, columns).mapToObj(row::percent).toList());
  }
}
