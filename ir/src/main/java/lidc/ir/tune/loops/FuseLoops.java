package lidc.ir.tune.loops;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.region.Region;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/**
 * Makes one loop of two neighbours, where that saves cycles. Innermost loops then share their
 * words, and one no longer waits for the other's end. Of two nests only the outer loops become one,
 * so that the inner ones overlap, row by row.
 */
public final class FuseLoops implements TuningPass {
  /** What is left of the cycles of both loops, at most, if fusing is to pay. */
  private static final double WORTHWHILE = 0.85;

  private static final double LEAST_TRIPS = 4;

  /** Bounds the work on a long row of loops, which each sweep halves. */
  private static final int MOST_SWEEPS = 8;

  private final boolean takesNests;

  private FuseLoops(boolean takesNests) {
    this.takesNests = takesNests;
  }

  public static FuseLoops innermost() {
    return new FuseLoops(false);
  }

  /** Leaves loops with two inner ones, so it must follow the passes that look for a single one. */
  public static FuseLoops nests() {
    return new FuseLoops(true);
  }

  @Override
  public String name() {
    return takesNests ? "overlap-nests" : "fuse-loops";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    int sweeps = 0;
    while (sweeps < MOST_SWEEPS && sweep(new Round(function), tuning)) {
      sweeps++;
    }
    return sweeps > 0;
  }

  private boolean sweep(Round round, Tuning tuning) {
    return round.finish(rewrite(round.body(), round, tuning));
  }

  private Region rewrite(Region region, Round round, Tuning tuning) {
    List<Region.Step> old = region.steps();
    var steps = new ArrayList<Region.Step>();
    int next = 0;
    while (next < old.size()) {
      int position = next++;
      if (old.get(position) instanceof Region.Loop first) {
        int end =
            IntStream.range(next, old.size())
                .filter(i -> old.get(i) instanceof Region.Loop)
                .findFirst()
                .orElse(-1);
        Optional<Fusion> fusion =
            end < 0
                ? Optional.empty()
                : choose(
                    Neighbours.of(first, old.subList(next, end), (Region.Loop) old.get(end)),
                    round,
                    tuning);
        if (fusion.isPresent()) {
          fusion.get().write(round, steps);
          next = end + 1;
          continue;
        }
      }
      steps.add(round.within(old.get(position), inner -> rewrite(inner, round, tuning)));
    }
    return new Region(steps);
  }

  private Optional<Fusion> choose(Neighbours loops, Round round, Tuning tuning) {
    boolean isNest = !Steps.isInnermost(loops.first()) || !Steps.isInnermost(loops.second());
    List<Wishes.Wish> wishes =
        Stream.of(loops.second(), loops.first())
            .flatMap(
                loop ->
                    Stream.of(Mechanism.FUSE, Mechanism.OVERLAP)
                        .map(mechanism -> tuning.wishes().of(mechanism, loop.source())))
            .toList();
    if ((isNest && !takesNests) || wishes.stream().anyMatch(Wishes.Wish::isForbidden)) {
      return Optional.empty();
    }
    Wishes.Wish wish =
        wishes.stream().filter(Wishes.Wish::isForced).findFirst().orElse(wishes.get(0));
    var rules = new FusionRules(round, loops);
    Fusion fusion =
        rules
            .find(reason -> wishes.forEach(each -> tuning.wishes().refuse(each, reason)))
            .orElse(null);
    if (fusion == null
        || !(wish.isForced()
            || (!Steps.isAddressed(loops.second())
                && pays(fusion, rules.isSerial(fusion), new Pace(tuning, round))))) {
      return Optional.empty();
    }
    if (!tuning.grant(
        wish, fusion.cost(), loops.second().source().location(), remark(fusion, isNest))) {
      return Optional.empty();
    }
    wishes.forEach(tuning.wishes()::grant);
    return Optional.of(fusion);
  }

  private static boolean pays(Fusion fusion, boolean isSerial, Pace pace) {
    Region.Loop first = fusion.loops().first();
    Region.Loop second = fusion.loops().second();
    Map<Pace.Port, Double> traffic = pace.traffic(first.body());
    pace.traffic(second.body()).forEach((port, count) -> traffic.merge(port, count, Double::sum));
    double own = Math.max(pace.ownInterval(first), pace.ownInterval(second));
    double before =
        isSerial
            ? pace.interval(first) + pace.interval(second)
            : Math.max(own, Pace.busiest(traffic));
    fusion.shared().keySet().forEach(read -> traffic.merge(Pace.Port.of(read), -1.0, Double::sum));
    return pace.trips(first) >= LEAST_TRIPS * (double) (1 + fusion.lead())
        && Math.max(own, Pace.busiest(traffic)) <= WORTHWHILE * before;
  }

  private static String remark(Fusion fusion, boolean isNest) {
    int line = fusion.loops().first().source().location().line();
    int reads = fusion.shared().size();
    return (isNest
            ? "loop overlaps the one at line " + line + ", row by row"
            : "loop is fused with the one at line " + line)
        + (fusion.lead() == 0
            ? ""
            : ", " + fusion.lead() + (fusion.lead() == 1 ? " trip" : " trips") + " behind it")
        + (fusion.isMirrored() ? ", and runs backwards" : "")
        + (reads == 0
            ? ""
            : "; that saves " + reads + (reads == 1 ? " read" : " reads") + " in each trip");
  }
}
