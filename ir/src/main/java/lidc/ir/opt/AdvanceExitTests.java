package lidc.ir.opt;

import java.util.EnumSet;
import java.util.Objects;
import java.util.stream.Stream;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Counter;
import lidc.ir.flow.DoWhile;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Edges;
import lidc.ir.flow.ExitTest;
import lidc.ir.flow.Fact;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;
import lidc.ir.flow.Relation;
import lidc.ir.flow.Relation.Ordering;
import lidc.ir.flow.TripCount;
import lidc.ir.opt.bits.Range;
import lidc.ir.opt.bits.ValueRanges;

/**
 * Makes a counted loop test a phi, beside the increment and not after it. The bound moves by the
 * step where wrap-around cannot tell; otherwise the loop carries a counter that is one step ahead.
 * Keeps the structured form.
 */
public final class AdvanceExitTests implements FunctionPass {
  private static final int MOST_DOMINATORS_SEARCHED = 64;

  @Override
  public String name() {
    return "advance-exit-tests";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    LoopForest loops = LoopForest.withPreheaders(function);
    DominatorTree dominators = DominatorTree.of(function);
    var ranges = new ValueRanges(function, loops);
    for (Loop loop : loops.innermostFirst()) {
      DoWhile form = DoWhile.allowingEarlyExits(loop).orElse(null);
      if (form != null) {
        ExitTest.all(form).forEach(test -> advance(form, test, dominators, ranges));
      }
    }
  }

  private static void advance(
      DoWhile loop, ExitTest test, DominatorTree dominators, ValueRanges ranges) {
    Counter counter = test.counter();
    long trips = TripCount.allowedBy(test);
    if (trips != TripCount.UNKNOWN && counter.initial() instanceof Constant initial) {
      var last = new Constant(counter.type(), initial.bits() + (trips - 1) * counter.step());
      replace(
          test,
          new Relation(counter.phi(), last, EnumSet.of(Ordering.LESS, Ordering.GREATER), false));
    } else if (test.offset() != 0) {
      Builder before = Builder.before(loop.entry().terminator());
      if (test.repeatsWhile().isEquality()
          || staysInRange(test, ranges)
          || isGuardedUnitStep(loop, test, dominators)) {
        Value bound = before.binary(Opcode.ADD, test.bound(), -test.offset());
        replace(
            test,
            isWide(test, ranges) && isGuardedUnitStep(loop, test, dominators)
                ? new Relation(
                    counter.phi(), bound, EnumSet.of(Ordering.LESS, Ordering.GREATER), false)
                : test.repeatsWhile().between(counter.phi(), bound));
      } else {
        carryAhead(loop, test, before.binary(Opcode.ADD, counter.initial(), test.offset()));
      }
    }
  }

  private static void replace(ExitTest test, Relation repeatsWhile) {
    var comparison = (Instruction) test.fact().condition();
    Relation computed = test.fact().holds() ? repeatsWhile : repeatsWhile.negated();
    comparison.replaceUsesWith(computed.emit(Builder.before(comparison)));
  }

  /** A wide {@code <} is slower than {@code !=}, and an unsigned one says little of the range. */
  private static boolean isWide(ExitTest test, ValueRanges ranges) {
    return !test.repeatsWhile().signed()
        && test.counter().step() > 0
        && ranges.as(test.bound(), false).max().bitLength() > Integer.SIZE;
  }

  private static boolean staysInRange(ExitTest test, ValueRanges ranges) {
    boolean signed = test.repeatsWhile().signed();
    Range window = Range.full(test.counter().type(), signed);
    Range offset = Range.of(test.offset());
    return window.contains(ranges.as(test.counter().phi(), signed).plus(offset))
        && window.contains(ranges.as(test.bound(), signed).plus(offset.negated()));
  }

  /** A counter that starts strictly before its bound, and steps by one, stays before it. */
  private static boolean isGuardedUnitStep(DoWhile loop, ExitTest test, DominatorTree dominators) {
    long step = test.counter().step();
    Relation needed = test.repeatsWhile().between(test.counter().initial(), test.bound());
    if (test.offset() != step
        || Math.abs(step) != 1
        || !needed.outcomes().equals(EnumSet.of(step > 0 ? Ordering.LESS : Ordering.GREATER))) {
      return false;
    }
    return Stream.iterate(loop.entry(), Objects::nonNull, dominators::immediateDominator)
        .limit(MOST_DOMINATORS_SEARCHED)
        .flatMap(block -> Fact.onEntryTo(block).stream())
        .flatMap(fact -> fact.consequences().stream())
        .flatMap(fact -> fact.relation().stream())
        .anyMatch(known -> known.equals(needed) || known.mirrored().equals(needed));
  }

  private static void carryAhead(DoWhile loop, ExitTest test, Value initial) {
    var tested = (Instruction) test.repeatsWhile().left();
    Instruction ahead = Builder.atEnd(loop.loop().header(), tested.location()).phi(tested.type());
    Builder latch = Builder.atEnd(loop.latch(), tested.location());
    ahead.setName(tested.name());
    ahead.addIncoming(loop.entry(), initial);
    ahead.addIncoming(loop.latch(), latch.binary(Opcode.ADD, ahead, test.counter().step()));
    tested.replaceUsesWith(ahead);
  }
}
