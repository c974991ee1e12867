package lidc.ir.tune.nest;

import java.util.List;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Subscripts;
import lidc.ir.region.Places;
import lidc.ir.region.Region;

/**
 * How far apart the work in the lanes can be. Where trips are not known, subscripts may run into
 * the next row or wrap, so that distant iterations meet. The interleaved loop then runs in strips.
 *
 * @param items the most items in a strip
 * @param steps the most inner trips with which a strip takes more than one item
 */
record Reach(long items, long steps) {
  private static final long UNLIMITED = Subscripts.UNBOUNDED;
  private static final int FARTHEST = 1 << 20;

  /** Below this, a dependence is taken to be meant, and a limit to spoil the gain. */
  private static final int LEAST = 4;

  /** The widest reach that has no worse hazards than the least has. */
  static Reach of(Nest nest, boolean endInOrder, Survey survey) {
    boolean limitsItems = nest.outer().trips() == 0;
    boolean limitsSteps = nest.inner().trips() == 0 && isTestedAhead(nest, survey.places());
    var unlimited = new Reach(UNLIMITED, UNLIMITED);
    if (nest.levels().size() > 1 || !(limitsItems || limitsSteps)) {
      return unlimited;
    }
    var least = new Reach(limitsItems ? LEAST : UNLIMITED, limitsSteps ? LEAST : UNLIMITED);
    var near = new Hazards(nest, least, survey.dependences());
    if (near.obstacle(endInOrder).isPresent()) {
      return unlimited;
    }
    Predicate<Reach> isAsGood =
        reach -> {
          var hazards = new Hazards(nest, reach, survey.dependences());
          return hazards.obstacle(endInOrder).isEmpty() && hazards.passWords() == near.passWords();
        };
    long steps = widest(trips -> isAsGood.test(new Reach(least.items(), trips)));
    return new Reach(widest(items -> isAsGood.test(new Reach(items, steps))), steps);
  }

  private static long widest(LongPredicate holds) {
    if (holds.test(UNLIMITED)) {
      return UNLIMITED;
    }
    long good = LEAST;
    for (long stride = FARTHEST; stride > 0; stride /= 2) {
      good += holds.test(good + stride) ? stride : 0;
    }
    return good;
  }

  /** Whether the inner loop's test for any one of its iterations can be made before the nest. */
  private static boolean isTestedAhead(Nest nest, Places places) {
    Set<Instruction> own = Steps.defined(List.of(nest.inner()));
    return Steps.exitTest(nest.inner()).isPresent()
        && Steps.slice(List.of(nest.inner().condition()), own).stream()
            .allMatch(value -> own.contains(value) || places.isInvariant(value, nest.outer()));
  }

  boolean isLimited() {
    return items < UNLIMITED || steps < UNLIMITED;
  }

  /** Adds the test that the inner loop ends after {@code steps} trips, if it has not before. */
  Value holdsForSteps(Region.Loop inner, Steps to) {
    if (steps == UNLIMITED) {
      return Constant.TRUE;
    }
    List<Region.Step> test = Steps.exitTest(inner).orElseThrow();
    Set<Value> tested = Steps.used(test);
    tested.add(inner.condition());
    var last = new Copy();
    Steps.counters(inner).stream()
        .filter(counter -> tested.contains(counter.phi()))
        .forEach(
            counter ->
                last.put(
                    counter.phi(),
                    to.plus(counter.initial(), (steps - 1) * Subscripts.stepOf(counter))));
    to.addAll(last.of(test));
    return to.is(last.of(inner.condition()), !inner.repeatsOn());
  }
}
