package lidc.ir.tune.nest;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Region;
import lidc.ir.tune.Latency;
import lidc.ir.tune.Tuning;

/**
 * A legal way to interleave a nest, and what it is expected to save.
 *
 * @param lanes how many items are under way at once
 * @param isStaggered whether each item stays a whole round behind the one before, which passes
 *     words to it
 * @param recurrence the cycles that an iteration of the inner loop takes without interleaving
 * @param timeLeft the cycles with interleaving, as a share of those without
 */
record Interleaving(
    Nest nest,
    ItemFlow flow,
    Hazards hazards,
    int lanes,
    boolean isStaggered,
    long recurrence,
    double timeLeft) {
  static final int MOST_LANES = Dependences.FAR;

  /** What the queue and the steering of a lane add to its recurrence, in cycles. */
  private static final double LANE_DELAY = 2;

  /** The cycles from one entry of an interleaved loop to the next, beyond its last round. */
  private static final double DRAIN = 8;

  /** Stands for trips that neither the source nor a profile gives. */
  static final double USUAL_TRIPS = 24;

  /** Chooses the number of lanes, unless the user has: then {@code wanted} is above 0. */
  static Interleaving of(
      Nest nest,
      ItemFlow flow,
      Hazards hazards,
      long wanted,
      Dependences dependences,
      Tuning tuning) {
    Latency latency = tuning.latency();
    Region.Loop inner = nest.inner();
    double recurrence = Recurrence.of(inner, dependences, latency);
    double interval =
        Math.max(
            (double) Latency.portInterval(inner),
            Math.floor(Math.max(advanceTime(nest, flow, latency), hazards.turnTime(latency))));
    double trips =
        Math.max(
            1, tuning.trips(inner).orElse(Math.min(USUAL_TRIPS, (double) hazards.reach().steps())));
    double all =
        nest.levels().stream()
            .mapToDouble(level -> Math.max(1, tuning.trips(level).orElse(USUAL_TRIPS)))
            .reduce(1, (a, b) -> a * b);
    double items = Math.min(all, (double) hazards.reach().items());
    boolean isStaggered = hazards.passWords();
    double round =
        LANE_DELAY
            + Math.max(Math.max(recurrence, hazards.passingTime(latency)), testTime(nest, latency));
    boolean inGroups = nest.items() > 0 && nest.isUniform(dependences.places());
    IntToDoubleFunction cycles =
        lanes -> {
          double groups =
              inGroups ? Math.ceil(items / lanes) : Math.max(1, (items - 1) / lanes + 0.5);
          return (groups * Math.max(trips, isStaggered ? lanes + 1 : 1) + (isStaggered ? lanes : 1))
                  * Math.max(lanes * interval, Math.ceil(round))
              + DRAIN;
        };
    int lanes =
        wanted > 0
            ? (int) Math.max(2, Math.min(wanted, MOST_LANES))
            : bestLanes(cycles, round / interval);
    double before = Math.max((double) Latency.portInterval(inner), Math.rint(recurrence));
    return new Interleaving(
        nest,
        flow,
        hazards,
        lanes,
        isStaggered,
        (long) before,
        trips > (double) hazards.reach().steps()
            ? 1
            : cycles.applyAsDouble(lanes) / (items * ((trips - 1) * before + interval)));
  }

  /** The fewest lanes that come within a fiftieth of the fewest cycles. */
  private static int bestLanes(IntToDoubleFunction cycles, double enough) {
    int most = (int) Math.max(2, Math.min(MOST_LANES, 2 * enough));
    double best = IntStream.rangeClosed(2, most).mapToDouble(cycles).min().orElseThrow();
    return IntStream.rangeClosed(2, most)
        .filter(lanes -> cycles.applyAsDouble(lanes) <= 1.02 * best)
        .findFirst()
        .orElseThrow();
  }

  /** From the start of one item to where the next can start. */
  static double advanceTime(Nest nest, ItemFlow flow, Latency latency) {
    var start = new Region(Steps.join(nest.before(), flow.advance()));
    Map<Value, Double> times =
        latency.after(flow.early().stream().map(Region.Carried::phi).toList(), start);
    return Stream.concat(
            flow.early().stream().map(Region.Carried::next),
            nest.levels().stream().map(Region.Loop::condition))
        .mapToDouble(value -> times.getOrDefault(value, 0.0))
        .max()
        .orElse(0);
  }

  /**
   * From the start of an item to its first exit test, which says whether its lane is free again.
   */
  private static double testTime(Nest nest, Latency latency) {
    Region.Loop inner = nest.inner();
    var once =
        new Region.Loop(
            inner.source(), inner.carried(), inner.body(), inner.condition(), inner.repeatsOn(), 1);
    Map<Value, Double> times =
        latency.after(
            nest.carried().stream().map(Region.Carried::phi).toList(),
            new Region(Steps.join(nest.prologue(), List.of(once))));
    double guarded =
        nest.guard() == null ? 0 : times.getOrDefault(nest.guard().conditional().condition(), 0.0);
    return Math.max(guarded, times.getOrDefault(inner.condition(), 0.0));
  }

  /** The fewest iterations of the interleaved loop between the starts of two items. */
  int spacing() {
    return isStaggered ? lanes + 1 : 1;
  }

  /** The iterations of the interleaved loop, up to the end of its last item; 0 if not constant. */
  long trips() {
    long steps = nest.inner().trips();
    if (hazards.reach().isLimited()
        || nest.items() == 0
        || nest.guard() != null
        || steps == 0
        || steps > Integer.MAX_VALUE) {
      return 0;
    }
    long last = nest.items() - 1;
    long start = last / lanes * lanes * Math.max(steps, spacing()) + last % lanes * spacing();
    return start + (steps - 1) * lanes + 1;
  }

  /** What an item's prologue leaves for its later steps. */
  List<Instruction> heldValues() {
    Region.Loop inner = nest.inner();
    Set<Value> used = Steps.used(Steps.join(inner.body().steps(), flow.epilogue()));
    used.add(inner.condition());
    Stream.concat(inner.carried().stream(), flow.late().stream())
        .forEach(value -> used.add(value.next()));
    used.addAll(flow.results());
    return Stream.concat(
            flow.early().stream().map(Region.Carried::phi),
            Steps.defined(Steps.join(nest.prologue(), flow.advance())).stream())
        .filter(used::contains)
        .toList();
  }

  /**
   * The added area, in the measure of {@link Cost}: a select and a queue for each value of a lane.
   */
  long cost() {
    long queues = heldValues().size() + nest.inner().carried().size() + 1L;
    return queues * (2 + lanes / 16) + 2L * flow.early().size() + 4;
  }
}
