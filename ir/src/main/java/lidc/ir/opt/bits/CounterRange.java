package lidc.ir.opt.bits;

import java.util.List;
import lidc.ir.flow.Counter;
import lidc.ir.flow.ExitTest;
import lidc.ir.flow.Relation;
import lidc.ir.flow.Relation.Ordering;
import lidc.ir.flow.TripCount;

/** The values that a loop's counter can take, as far as the loop's exit tests limit them. */
record CounterRange(Counter counter, List<ExitTest> tests) {
  /** Covers the counter's phi, given the ranges of its initial value and of the bounds. */
  Range evaluate(ValueRanges ranges) {
    Range best = Range.full(counter.type(), true);
    for (ExitTest test : tests) {
      long trips = TripCount.allowedBy(test);
      if (trips != TripCount.UNKNOWN) {
        Range travelled = Range.of(0, trips - 1).times(Range.of(counter.step()));
        best = best.orIfShorter(ranges.of(counter.initial()).plus(travelled));
      } else if (test.counter().equals(counter)) {
        best = best.orIfShorter(upToBound(test, ranges));
      }
    }
    return best;
  }

  // By induction over the trips: while the tested sum does not wrap, a value that passes the test
  // is followed by one at most a step past the bound.
  private Range upToBound(ExitTest test, ValueRanges ranges) {
    Relation relation = test.repeatsWhile();
    Range window = Range.full(counter.type(), relation.signed());
    boolean rises = counter.step() > 0;
    if (relation.isEquality() || !relation.allows(rises ? Ordering.LESS : Ordering.GREATER)) {
      return window;
    }
    Range passing = ranges.as(test.bound(), relation.signed());
    if (!relation.allows(Ordering.EQUAL)) {
      passing = passing.plus(Range.of(rises ? -1 : 1));
    }
    Range offset = Range.of(test.offset());
    Range following = passing.plus(offset.negated()).plus(Range.of(counter.step()));
    Range initial = ranges.as(counter.initial(), relation.signed());
    Range all =
        rises
            ? new Range(initial.min(), initial.max().max(following.max()))
            : new Range(initial.min().min(following.min()), initial.max());
    return window.contains(all) && window.contains(all.plus(offset)) ? all : window;
  }
}
