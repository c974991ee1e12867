package lidc.ir.tune.nest;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.region.Region;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/**
 * Prepares for interleaving: cuts a loop in two after its first inner loop, if a part can then be
 * interleaved where the whole cannot, or not as well.
 */
public final class DistributeLoops implements TuningPass {
  /** The parts no longer overlap, so one of them must become at least twice as fast. */
  private static final double MOST_TIME_LEFT = 0.5;

  /** Each round takes one more inner loop off the same loop, or off the same guard. */
  private static final int MOST_ROUNDS = 6;

  @Override
  public String name() {
    return "distribute-loops";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    int rounds = 0;
    while (rounds < MOST_ROUNDS && cutOnce(function, new Survey(function, tuning))) {
      rounds++;
    }
    return rounds > 0;
  }

  private static boolean cutOnce(Function function, Survey survey) {
    var rewriter = new NestRewriter();
    for (Region.Loop loop : survey.places().loops()) {
      List<Region.Step> holders = loop.body().steps().stream().filter(Steps::holdsLoop).toList();
      if (!holders.isEmpty()
          && holders.stream()
              .allMatch(step -> Nest.of(loop, new Region(List.of(step))).isPresent())) {
        Distribution.of(loop, survey)
            .filter(parts -> isGranted(loop, parts, survey))
            .ifPresent(parts -> rewriter.plan(loop, () -> parts.build(survey.tuning())));
      } else if (holders.size() == 1 && holders.get(0) instanceof Region.Conditional guard) {
        SharedGuard.of(loop, guard)
            .filter(
                shared ->
                    InterleaveLoops.plan(shared.firstNest(), List.of(), survey)
                        .filter(plan -> plan.timeLeft() <= MOST_TIME_LEFT)
                        .isPresent())
            .ifPresent(
                shared ->
                    rewriter.plan(
                        loop, () -> new NestRewriter.Rewritten(List.of(shared.split()), Map.of())));
      }
    }
    return rewriter.apply(function, survey.body());
  }

  private static boolean isGranted(Region.Loop loop, Distribution parts, Survey survey) {
    List<Instruction> results = survey.resultsOf(loop);
    Optional<Interleaving> whole =
        Nest.of(loop).flatMap(nest -> InterleaveLoops.plan(nest, results, survey));
    Optional<Interleaving> best =
        Stream.of(
                Nest.of(loop, new Region(parts.first()))
                    .flatMap(nest -> InterleaveLoops.plan(nest, List.of(), survey)),
                Nest.of(loop, new Region(parts.second()))
                    .flatMap(nest -> InterleaveLoops.plan(nest, results, survey)))
            .flatMap(Optional::stream)
            .min(Comparator.comparingDouble(Interleaving::timeLeft));
    if (best.isEmpty()) {
      return false;
    }
    Wishes.Wish wish = survey.wish(Mechanism.INTERLEAVE, best.get().nest().loops());
    boolean pays =
        best.get().timeLeft()
            <= MOST_TIME_LEFT * Math.min(1, whole.map(Interleaving::timeLeft).orElse(1.0));
    return (pays || (wish.isForced() && whole.isEmpty()))
        && survey
            .tuning()
            .grant(
                wish,
                parts.cost(),
                loop.source().location(),
                "this loop is cut in two after its first inner loop, so that its iterations can take turns in the loop at line "
                    + best.get().nest().inner().source().location().line());
  }
}
