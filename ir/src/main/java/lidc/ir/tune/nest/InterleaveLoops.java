package lidc.ir.tune.nest;

import java.util.List;
import java.util.Optional;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.region.Region;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/**
 * Lets several iterations of an outer loop take turns in its inner loop, so that each hides the
 * recurrences of the others. No operator is copied, and each keeps its own order of operations.
 */
public final class InterleaveLoops implements TuningPass {
  /** Unasked, interleaving must leave at most this share of the cycles. */
  private static final double MOST_TIME_LEFT = 0.75;

  private static final int MOST_LEVELS = 3;

  @Override
  public String name() {
    return "interleave-loops";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    var survey = new Survey(function, tuning);
    var rewriter = new NestRewriter();
    for (Region.Loop loop : survey.places().loops()) {
      Nest.of(loop)
          .flatMap(nest -> best(nest, survey))
          .filter(plan -> isGranted(plan, survey))
          .ifPresent(plan -> rewriter.plan(plan.nest().outermost(), () -> build(plan)));
    }
    return rewriter.apply(function, survey.body());
  }

  private static NestRewriter.Rewritten build(Interleaving plan) {
    var loop = new LaneLoop(plan);
    return new NestRewriter.Rewritten(List.of(loop.build()), loop.results());
  }

  /** Takes in the loops around a nest for as long as that is legal and saves a fiftieth more. */
  private static Optional<Interleaving> best(Nest nest, Survey survey) {
    Optional<Interleaving> best = plan(nest, survey.resultsOf(nest.outermost()), survey);
    Optional<Interleaving> wider = best;
    for (int levels = 2; levels <= MOST_LEVELS && wider.isPresent(); levels++) {
      Nest sofar = wider.get().nest();
      wider =
          survey
              .around(sofar.outermost())
              .flatMap(around -> sofar.within(around, survey.places()))
              .flatMap(next -> plan(next, survey.resultsOf(next.outermost()), survey));
      if (wider.isPresent() && wider.get().timeLeft() < 0.98 * best.orElseThrow().timeLeft()) {
        best = wider;
      }
    }
    return best;
  }

  /**
   * Nothing if the nest may not be interleaved; {@code results} are its values that are used after
   * it.
   */
  static Optional<Interleaving> plan(Nest nest, List<Instruction> results, Survey survey) {
    Wishes.Wish wish = wishOf(nest, survey);
    if (wish.isForbidden()
        || (!wish.isForced()
            && survey.isForced(survey.places().of(nest.inner().body()).loops(), Mechanism.JAM))) {
      return Optional.empty();
    }
    Optional<String> fixed = Survey.fixedOrder(nest.outermost());
    if (fixed.isPresent()) {
      return survey.refuse(wish, fixed.get());
    }
    ItemFlow flow = ItemFlow.of(nest, results).orElse(null);
    if (flow == null) {
      return survey.refuse(wish, "an outer iteration needs a result of the inner loop before it");
    }
    boolean endInOrder = nest.isUniform(survey.places());
    if (!endInOrder && !flow.allowsAnyOrder()) {
      return survey.refuse(
          wish, "the outer iterations must end in order, but their inner loops differ in length");
    }
    var hazards = new Hazards(nest, Reach.of(nest, endInOrder, survey), survey.dependences());
    Optional<Memory> obstacle = hazards.obstacle(endInOrder);
    if (obstacle.isPresent()) {
      return survey.refuse(
          wish,
          "the outer iterations may depend on each other through '" + obstacle.get().name() + "'");
    }
    return Optional.of(
        Interleaving.of(
            nest, flow, hazards, wish.number("factor"), survey.dependences(), survey.tuning()));
  }

  private static Wishes.Wish wishOf(Nest nest, Survey survey) {
    return survey.wish(Mechanism.INTERLEAVE, nest.loops());
  }

  private static boolean isGranted(Interleaving plan, Survey survey) {
    Wishes.Wish wish = wishOf(plan.nest(), survey);
    String remark =
        plan.lanes()
            + " iterations of this loop take turns in the loop at line "
            + plan.nest().inner().source().location().line()
            + ", where one alone needs about "
            + plan.recurrence()
            + (plan.recurrence() == 1 ? " cycle" : " cycles")
            + " a step"
            + (plan.isStaggered() ? "; each stays a step behind the one whose words it reads" : "");
    return (wish.isForced() || plan.timeLeft() <= MOST_TIME_LEFT)
        && survey
            .tuning()
            .grant(wish, plan.cost(), plan.nest().outer().source().location(), remark);
  }
}
