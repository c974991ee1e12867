package lidc.ir.tune.loops;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.depend.Affine;
import lidc.ir.depend.Subscripts;
import lidc.ir.flow.Displaced;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import org.jspecify.annotations.Nullable;

/** Finds the unrolling that saves a loop cycles, by estimate. */
final class UnrollChoice {
  /**
   * One way to unroll.
   *
   * @param factor the copies of the body; 0 lays out the loop and all inside it
   * @param saving cycles in each run of the loop
   */
  record Offer(long factor, long cost, double saving, String reason) {}

  /** The most copies of a body in a nest that is laid out. */
  static final long MOST_COPIES = 16;

  /** Longer recurrences are hidden by interleaving, which needs no further operators. */
  private static final long MOST_HIDDEN_TRIPS = 4;

  /** What is left of a loop's cycles, at most, if unrolling is to pay. */
  private static final double WORTHWHILE = 0.7;

  /** The most cost that partial unrolling may add. */
  private static final long CHEAP = 40;

  private static final int LEAST_TRIPS_PER_COPY = 8;

  private final Round round;
  private final Pace pace;
  private final Set<Memory> written = new HashSet<>();

  UnrollChoice(Round round, Pace pace) {
    this.round = round;
    this.pace = pace;
    round.body().steps().forEach(step -> written.addAll(Steps.written(step)));
  }

  /** {@code outer} is the loop around this one, if any. */
  Optional<Offer> of(Region.Loop loop, Region.@Nullable Loop outer) {
    if (Steps.isOpaque(loop) || Steps.loops(loop).anyMatch(Steps::isAddressed)) {
      return Optional.empty();
    }
    return whole(loop, outer).or(() -> partial(loop));
  }

  private Optional<Offer> whole(Region.Loop loop, Region.@Nullable Loop outer) {
    if (Steps.loops(loop).anyMatch(inner -> inner.trips() == 0 || inner.trips() > MOST_COPIES)
        || copies(loop) > MOST_COPIES) {
      return Optional.empty();
    }
    Set<Memory> changing = outer == null ? written : Steps.written(outer);
    var traffic = new HashMap<Pace.Port, Double>();
    Steps.accesses(loop)
        .forEach(
            access ->
                traffic.merge(
                    Pace.Port.of(access),
                    accessesLeft(access, loop, outer, changing),
                    Double::sum));
    double before = pace.cycles(loop);
    double after = Math.max(1, Math.max(Pace.busiest(traffic), chain(loop, outer != null)));
    if (after > WORTHWHILE * before) {
      return Optional.empty();
    }
    String reason =
        "a run of it takes about "
            + Math.round(after)
            + " in place of "
            + Math.round(before)
            + " cycles";
    return Optional.of(new Offer(0, laidOutCost(loop) - Steps.cost(loop), before - after, reason));
  }

  /** The longest chain through the copies that the next run of the loop must wait for. */
  private double chain(Region.Loop nest, boolean isRepeated) {
    double longest = 0;
    for (Region.Loop loop : Steps.loops(nest).filter(Steps::isInnermost).toList()) {
      double trips =
          around(loop.body(), nest)
              .mapToDouble(inner -> (double) inner.trips())
              .reduce(1, (a, b) -> a * b);
      for (Pace.Recurrence recurrence : pace.recurrences(loop)) {
        boolean isHidden =
            isRepeated
                && recurrence.restarts()
                && (trips <= MOST_HIDDEN_TRIPS || recurrence.cycles() <= 1);
        longest =
            Math.max(
                longest,
                isHidden ? 0 : recurrence.cycles() * (isReduction(recurrence, loop) ? 1 : trips));
      }
    }
    return longest;
  }

  /**
   * How often an access still needs its port, once equal, constant and sliding reads are shared.
   */
  private double accessesLeft(
      Instruction access, Region.Loop nest, Region.@Nullable Loop outer, Set<Memory> changing) {
    Places places = round.dependences().places();
    Affine index = round.dependences().subscripts().of(access.operand(0));
    List<Region.Loop> loops = around(places.of(access).region(), nest).toList();
    boolean isTable =
        access.memory().kind() == Memory.Kind.INSIDE
            && !access.memory().isShared()
            && !written.contains(access.memory());
    boolean isIrregular =
        index.terms().keySet().stream()
            .anyMatch(
                term ->
                    term instanceof Affine.Opaque opaque
                        && !places.isInvariant(opaque.value(), nest));
    boolean isSteady = !isIrregular && !changing.contains(access.memory());
    List<Region.Loop> moving =
        loops.stream().filter(loop -> isIrregular || stride(index, loop) != 0).toList();
    if (isSteady && moving.size() == index.terms().size() && (isTable || outer != null)) {
      return 0;
    }
    long slide = isSteady && outer != null ? Math.abs(stride(index, outer)) : 0;
    return moving.stream()
        .filter(loop -> slide == 0 || Math.abs(stride(index, loop)) != slide)
        .mapToDouble(loop -> (double) loop.trips())
        .reduce(1, (a, b) -> a * b);
  }

  private Optional<Offer> partial(Region.Loop loop) {
    if (!loop.body().steps().stream().allMatch(Region.Operation.class::isInstance)
        || (loop.trips() == 0 && !isCounted(loop))) {
      return Optional.empty();
    }
    double before = pace.interval(loop);
    double ports = Pace.busiest(pace.traffic(loop.body()));
    for (int factor : List.of(4, 2)) {
      // Without constant trips, each copy has a test, and those take a second cycle.
      double after = Math.max(loop.trips() == 0 ? 2 : 1, ports * factor);
      for (Pace.Recurrence recurrence : pace.recurrences(loop)) {
        after =
            Math.max(
                after,
                Math.ceil(recurrence.cycles()) * (isReduction(recurrence, loop) ? 1 : factor));
      }
      long cost = Steps.cost(loop) * (factor - 1 + loop.trips() % factor);
      if (after <= before && cost <= CHEAP && pace.trips(loop) >= LEAST_TRIPS_PER_COPY * factor) {
        return Optional.of(
            new Offer(
                factor,
                cost,
                pace.trips(loop) * (before - after / factor),
                "its ports and recurrences allow " + factor + " trips in the time of one"));
      }
    }
    return Optional.empty();
  }

  /** Whether the exit test compares a counter with an invariant. */
  private boolean isCounted(Region.Loop loop) {
    Places places = round.dependences().places();
    return loop.condition() instanceof Instruction test
        && test.opcode().isPure()
        && test.operands().stream()
            .allMatch(
                operand ->
                    places.isInvariant(operand, loop)
                        || places
                            .asCarried(Displaced.of(operand).base())
                            .filter(value -> Subscripts.stepOf(value) != 0)
                            .isPresent());
  }

  private static boolean isReduction(Pace.Recurrence recurrence, Region.Loop loop) {
    return Optional.ofNullable(recurrence.value())
        .flatMap(value -> Reduction.of(value, loop))
        .isPresent();
  }

  private static long stride(Affine index, Region.Loop loop) {
    return index.coefficient(new Affine.Iteration(loop.body()));
  }

  /** The loops of a nest that hold a region. */
  private Stream<Region.Loop> around(Region region, Region.Loop nest) {
    return round.dependences().places().of(region).loops().stream()
        .dropWhile(loop -> !loop.body().equals(nest.body()));
  }

  private static double copies(Region.Step step) {
    double inner =
        Steps.regions(step)
            .flatMap(region -> region.steps().stream())
            .mapToDouble(UnrollChoice::copies)
            .max()
            .orElse(1);
    return step instanceof Region.Loop loop ? inner * (double) loop.trips() : inner;
  }

  /** A loop's counters and its test become constants. */
  private static long laidOutCost(Region.Step step) {
    if (step instanceof Region.Operation) {
      return Steps.cost(step);
    }
    long inner =
        Steps.regions(step)
            .flatMap(region -> region.steps().stream())
            .mapToLong(UnrollChoice::laidOutCost)
            .sum();
    return step instanceof Region.Loop loop ? Math.max(0, inner - 2) * loop.trips() : inner;
  }
}
