package lidc.ir.tune.nest;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Affine;
import lidc.ir.opt.Cost;
import lidc.ir.region.Region;
import lidc.ir.tune.Latency;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/**
 * Unrolls outer loops, and jams the copies into one inner loop. Unasked, it takes two copies of one
 * or both loops around an innermost one, if the reads that they share leave the ports time for
 * them.
 */
public final class JamLoops implements TuningPass {
  private static final int USUAL_FACTOR = 2;
  private static final int MOST_FACTOR = 64;

  /** Copies of the operators should come near to halving the cycles. */
  private static final double MOST_TIME_LEFT = 0.67;

  /** Unasked, a loop must run this many iterations in all, or the area buys too little. */
  private static final double LEAST_ITERATIONS = 256;

  /** A window is filled anew for each run of its loop. */
  private static final double LEAST_WINDOW_TRIPS = 8;

  private record Level(Jam jam, int factor, Set<Value> varying) {}

  @Override
  public String name() {
    return "jam-loops";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    var survey = new Survey(function, tuning);
    // A counter's phi stays with its loop while the loops around it are jammed.
    var factors = new LinkedHashMap<Instruction, Integer>();
    for (Region.Loop loop : survey.places().loops()) {
      if (loop.body().steps().stream().noneMatch(Steps::holdsLoop)) {
        choose(loop, survey, factors.keySet())
            .forEach(level -> factors.put(level.jam().counters().get(0).phi(), level.factor()));
      }
    }
    boolean changed = false;
    while (!factors.isEmpty()
        && jamOutermost(function, changed ? new Survey(function, tuning) : survey, factors)) {
      changed = true;
    }
    return changed;
  }

  private static boolean jamOutermost(
      Function function, Survey survey, Map<Instruction, Integer> factors) {
    var rewriter = new NestRewriter();
    var taken = new HashSet<Region>();
    for (Region.Loop loop : survey.places().loops()) {
      if (survey.places().of(loop.body()).loops().stream()
          .noneMatch(around -> taken.contains(around.body()))) {
        loop.carried().stream()
            .map(value -> factors.remove(value.phi()))
            .filter(Objects::nonNull)
            .findFirst()
            .ifPresent(
                factor -> {
                  taken.add(loop.body());
                  Jam.of(loop, survey)
                      .ifPresent(jam -> rewriter.plan(loop, new JammedLoop(jam, factor)::build));
                });
      }
    }
    return rewriter.apply(function, survey.body());
  }

  /** The levels to jam for one innermost loop, outermost first. */
  private static List<Level> choose(Region.Loop inner, Survey survey, Set<Instruction> chosen) {
    List<Region.Loop> around = survey.places().of(inner.body()).loops();
    if (around.stream()
            .flatMap(loop -> loop.carried().stream())
            .anyMatch(value -> chosen.contains(value.phi()))
        || survey.wish(Mechanism.JAM, List.of(inner)).isForbidden()) {
      return List.of();
    }
    List<Region.Loop> outer = around.subList(0, around.size() - 1);
    List<Region.Loop> forced =
        outer.stream().filter(loop -> wishOf(loop, survey).isForced()).toList();
    if (!forced.isEmpty()) {
      List<Level> levels = legal(forced, survey);
      levels.forEach(
          level ->
              survey
                  .tuning()
                  .grant(
                      wishOf(level.jam().loop(), survey),
                      0,
                      level.jam().loop().source().location(),
                      remark(List.of(level), inner)));
      return levels;
    }
    List<Region.Loop> nearest = outer.subList(Math.max(0, outer.size() - 2), outer.size());
    if (nearest.isEmpty()
        || around.stream()
                .mapToDouble(loop -> survey.tuning().trips(loop).orElse(Interleaving.USUAL_TRIPS))
                .reduce(1, (a, b) -> a * b)
            < LEAST_ITERATIONS) {
      return List.of();
    }
    var candidates = new ArrayList<>(List.of(nearest));
    if (nearest.size() > 1) {
      candidates.addAll(List.of(nearest.subList(1, 2), nearest.subList(0, 1)));
    }
    return candidates.stream()
        .filter(
            loops ->
                Steps.all(List.of(loops.get(0))).filter(Region.Loop.class::isInstance).count()
                    == around.size() - around.indexOf(loops.get(0)))
        .map(loops -> legal(loops, survey))
        .filter(levels -> !levels.isEmpty() && timeLeft(levels, inner, survey) <= MOST_TIME_LEFT)
        .sorted(
            Comparator.<List<Level>>comparingDouble(levels -> timeLeft(levels, inner, survey))
                .thenComparingInt(List::size))
        .filter(
            levels ->
                survey
                    .tuning()
                    .grant(
                        wishOf(levels.get(0).jam().loop(), survey),
                        cost(levels),
                        levels.get(0).jam().loop().source().location(),
                        remark(levels, inner)))
        .findFirst()
        .orElse(List.of());
  }

  private static Wishes.Wish wishOf(Region.Loop loop, Survey survey) {
    return survey.wish(Mechanism.JAM, List.of(loop));
  }

  /** Those of some loops, each inside the one before, that may be jammed together. */
  private static List<Level> legal(List<Region.Loop> loops, Survey survey) {
    var levels = new ArrayList<Level>();
    for (int i = 0; i < loops.size(); i++) {
      legal(loops.get(i), i == loops.size() - 1, survey).ifPresent(levels::add);
    }
    return levels;
  }

  private static Optional<Level> legal(Region.Loop loop, boolean isLast, Survey survey) {
    Wishes.Wish wish = wishOf(loop, survey);
    long wanted = wish.number("factor") > 0 ? wish.number("factor") : USUAL_FACTOR;
    int factor =
        (int)
            Math.min(Math.min(wanted, MOST_FACTOR), loop.trips() > 0 ? loop.trips() : MOST_FACTOR);
    if (wish.isForbidden() || factor < 2) {
      return Optional.empty();
    }
    Optional<String> fixed = Survey.fixedOrder(loop);
    if (fixed.isPresent()) {
      return survey.refuse(wish, fixed.get());
    }
    Jam jam = Jam.of(loop, survey).orElse(null);
    if (jam == null) {
      return survey.refuse(
          wish,
          "the loop is not counted, its inner loops differ from one iteration to the next, or they need a value of the one before");
    }
    Optional<Memory> obstacle = jam.obstacle(factor, isLast, survey.dependences());
    return obstacle.isPresent()
        ? survey.refuse(
            wish, "the copies may depend on each other through '" + obstacle.get().name() + "'")
        : Optional.of(new Level(jam, factor, jam.varying()));
  }

  /** The cycles after jamming, as a share of those before. */
  private static double timeLeft(List<Level> levels, Region.Loop inner, Survey survey) {
    double recurrence =
        Math.rint(Recurrence.of(inner, survey.dependences(), survey.tuning().latency()));
    double before = Math.max(recurrence, (double) Latency.portInterval(inner));
    double left =
        Math.max(
                recurrence,
                (double)
                    Steps.busiestPort(
                        Steps.accesses(List.of(inner)),
                        access ->
                            copiesOf(
                                levels.stream()
                                    .filter(level -> !slides(access, level, inner, survey))
                                    .toList(),
                                access)))
            / before;
    for (Level level : levels) {
      double trips =
          Math.max(1, survey.tuning().trips(level.jam().loop()).orElse(Interleaving.USUAL_TRIPS));
      left *= Math.ceil(trips / level.factor()) / trips;
    }
    return left;
  }

  /**
   * Whether the copies of a read take neighbouring words of one window, which slides in registers.
   */
  private static boolean slides(Instruction access, Level level, Region.Loop inner, Survey survey) {
    Region.Loop loop = level.jam().loop();
    Affine index = survey.dependences().subscripts().of(access.operand(0));
    return loop.trips() > 0
        && loop.trips() % level.factor() == 0
        && survey.tuning().trips(inner).orElse(Interleaving.USUAL_TRIPS) >= LEAST_WINDOW_TRIPS
        && !survey.wish(Mechanism.REUSE, List.of(inner)).isForbidden()
        && !Steps.written(loop).contains(access.memory())
        && !survey.places().of(access).isArm()
        && index.terms().keySet().stream().allMatch(Affine.Iteration.class::isInstance)
        && Math.abs(index.coefficient(new Affine.Iteration(loop.body())))
            == Math.abs(index.coefficient(new Affine.Iteration(inner.body())));
  }

  /** How many of an instruction there are, once the copies share what is equal. */
  private static long copiesOf(List<Level> levels, Instruction step) {
    return levels.stream()
        .filter(level -> level.varying().contains(step))
        .mapToLong(Level::factor)
        .reduce(1, (a, b) -> a * b);
  }

  private static long cost(List<Level> levels) {
    return levels
        .get(0)
        .jam()
        .loop()
        .body()
        .operations()
        .mapToLong(step -> (copiesOf(levels, step) - 1) * Cost.of(step))
        .sum();
  }

  private static String remark(List<Level> levels, Region.Loop inner) {
    return levels.stream()
            .map(
                level ->
                    level.factor()
                        + " iterations of "
                        + (level.equals(levels.get(0))
                            ? "this loop"
                            : "the loop at line " + level.jam().loop().source().location().line()))
            .collect(joining(" and "))
        + " run side by side in the loop at line "
        + inner.source().location().line()
        + ", and share the reads that are equal";
  }
}
