package lidc.ir.flow;

import java.math.BigInteger;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Type;
import lidc.ir.flow.Relation.Ordering;

/** How often the body of a do-while loop runs each time that the loop is entered. */
public final class TripCount {
  /** Stands for a count that is not a constant, or that was not found. */
  public static final long UNKNOWN = 0;

  private TripCount() {}

  /** The exact count, or {@link #UNKNOWN}, also for a loop of any other form. */
  public static long of(Loop loop) {
    return DoWhile.of(loop).map(TripCount::of).orElse(UNKNOWN);
  }

  /** The exact count, or {@link #UNKNOWN}. */
  public static long of(DoWhile loop) {
    if (loop.hasEarlyExit()) {
      return UNKNOWN;
    }
    long solved =
        ExitTest.of(loop, loop.repetition().withoutNegation())
            .map(TripCount::allowedBy)
            .orElse(UNKNOWN);
    return solved != UNKNOWN ? solved : TrialRun.trips(loop);
  }

  /** The count if nothing but this test ends the loop, or {@link #UNKNOWN}. */
  public static long allowedBy(ExitTest test) {
    if (!(test.counter().initial() instanceof Constant initial
        && test.bound() instanceof Constant bound)) {
      return UNKNOWN;
    }
    // The values on which the loop repeats are one arc of the circle of wrapping integers.
    Type type = initial.type();
    Relation relation = test.repeatsWhile();
    long least = relation.signed() ? 1L << (type.width() - 1) : 0;
    BigInteger circle = BigInteger.ONE.shiftLeft(type.width());
    BigInteger below = BigInteger.valueOf(bound.bits() - least).mod(circle);
    BigInteger above = circle.subtract(below).subtract(BigInteger.ONE);
    BigInteger length =
        (relation.allows(Ordering.LESS) ? below : BigInteger.ZERO)
            .add(relation.allows(Ordering.EQUAL) ? BigInteger.ONE : BigInteger.ZERO)
            .add(relation.allows(Ordering.GREATER) ? above : BigInteger.ZERO);
    long arcStart = bound.bits() + (relation.allows(Ordering.EQUAL) ? 0 : 1);
    if (relation.allows(Ordering.LESS) && !relation.isEquality()) {
      arcStart = least;
    }
    BigInteger first = BigInteger.valueOf(initial.bits() + test.offset() - arcStart).mod(circle);
    return testsUntilOutside(first, BigInteger.valueOf(test.counter().step()), length, circle);
  }

  private static long testsUntilOutside(
      BigInteger first, BigInteger step, BigInteger length, BigInteger circle) {
    if (first.compareTo(length) >= 0) {
      return 1;
    }
    BigInteger room = step.signum() > 0 ? length.subtract(first).subtract(BigInteger.ONE) : first;
    BigInteger steps = room.divide(step.abs()).add(BigInteger.ONE);
    boolean landsOutside = first.add(steps.multiply(step)).mod(circle).compareTo(length) >= 0;
    BigInteger trips = steps.add(BigInteger.ONE);
    return landsOutside && trips.bitLength() < Long.SIZE ? trips.longValue() : UNKNOWN;
  }
}
