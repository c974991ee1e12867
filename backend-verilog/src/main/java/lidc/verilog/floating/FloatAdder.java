package lidc.verilog.floating;

import static lidc.verilog.floating.Bits.oneOf;
import static lidc.verilog.floating.Bits.padded;
import static lidc.verilog.floating.Bits.when;

import lidc.ir.netlist.Wire;
import lidc.verilog.integer.BoundedLogic;

/**
 * Adds on two paths, so that none has two long shifts. The close path takes differences that
 * cancel: they need a long shift to the left, but are exact. The far path takes the rest: it aligns
 * by a long shift to the right, moves the sum by at most one place, and rounds.
 */
record FloatAdder(Format format, BoundedLogic logic) {
  /** A guard bit and a round bit, which the aligned operand keeps above its sticky bit. */
  private static final int EXTRA_BITS = 2;

  /**
   * The significands, ordered by the operands' magnitudes.
   *
   * @param exponent that of the larger
   * @param distance by how much that of the smaller is less
   * @param opposed whether the magnitudes are subtracted
   */
  private record Ordered(Wire larger, Wire smaller, Wire exponent, Wire distance, Wire opposed) {}

  Wire add(FloatWire a, FloatWire b) {
    return sum(a, b, b.sign());
  }

  Wire subtract(FloatWire a, FloatWire b) {
    return sum(a, b, b.sign().not());
  }

  private Wire sum(FloatWire a, FloatWire b, Wire signOfB) {
    Wire swap = logic.less(a.magnitude(), b.magnitude(), false).named("swap");
    Wire opposed = a.sign().xor(signOfB).named("opposed");
    Wire distance =
        swap.mux(
            logic.subtract(b.exponent(), a.exponent()), logic.subtract(a.exponent(), b.exponent()));
    var operands =
        new Ordered(
            swap.mux(b.significand(), a.significand()).named("larger"),
            swap.mux(a.significand(), b.significand()).named("smaller"),
            swap.mux(b.exponent(), a.exponent()).named("exponent"),
            distance.named("distance"),
            opposed);

    Wire difference = closeDifference(operands);
    Wire near = distance.high(distance.width() - 1).any().not();
    Wire cancels = opposed.and(near).and(difference.high(1).not()).named("cancels");
    Wire sign = swap.mux(signOfB, a.sign());
    Wire close = sign.and(difference.any()).concat(normalise(difference, operands.exponent));
    Wire far = sign.concat(farSum(operands));

    Wire invalid = opposed.and(a.isInfinite()).and(b.isInfinite());
    Wire infinite = a.isInfinite().or(b.isInfinite());
    Wire signOfInfinity = a.isFinite().mux(signOfB, a.sign());
    Special special = Special.of(a, b, invalid, infinite, sign.constant(0), signOfInfinity);
    Wire ordinary = special.applies().not();
    return oneOf(
        special.bits(), when(ordinary.and(cancels), close), when(ordinary.and(cancels.not()), far));
  }

  /** The exact difference, with a guard bit, provided that the distance is 0 or 1. */
  private Wire closeDifference(Ordered operands) {
    Wire smaller = padded(operands.smaller, 1);
    Wire aligned = operands.distance.bit(0).mux(smaller.lshr(1), smaller);
    return logic.subtract(padded(operands.larger, 1), aligned).named("difference");
  }

  /** A one at the place that the least exponent allows stops the count of zeros there. */
  private Wire normalise(Wire difference, Wire exponent) {
    int width = difference.width();
    Wire top = difference.zext(width + 1).constant(1L << width);
    Wire stop = logic.shift(top, exponent, Wire::lshr).low(width);
    Wire zeros = Bits.leadingZeros(difference.or(stop)).named("cancelled");
    Wire normal = logic.shift(difference, zeros, Wire::shl);
    Wire field = when(normal.high(1), logic.subtract(exponent, zeros.resize(exponent.width())));
    return field.concat(normal.slice(width - 2, 1));
  }

  private Wire farSum(Ordered operands) {
    var rounder = new Rounder(format, logic);
    Wire smaller = padded(operands.smaller, EXTRA_BITS);
    Wire aligned =
        logic
            .shift(smaller, operands.distance, Wire::lshr)
            .named("aligned")
            .concat(rounder.losesBits(smaller, operands.distance));
    int width = aligned.width() + 1;
    Wire larger = padded(operands.larger, EXTRA_BITS + 1).zext(width);
    Wire addend = aligned.zext(width).xor(operands.opposed.replicate(width));
    Wire sum = logic.addWithCarry(larger, addend, operands.opposed, 0).bits().named("sum");

    Wire exponent = operands.exponent;
    Wire grew = sum.high(1);
    Wire small = sum.high(2).any().not();
    // A small sum of equal signs is subnormal: its exponent falls to 0, and its digits stay.
    Wire shrank = small.and(operands.opposed);
    Wire field =
        oneOf(
            when(grew, logic.add(exponent, exponent.constant(1))),
            when(small, logic.subtract(exponent, exponent.constant(1))),
            when(grew.or(small).not(), exponent));
    Wire overflow = logic.equal(exponent, exponent.constant(format.topExponent() - 1));
    Wire exact = grew.constant(0);
    Wire cut =
        oneOf(
            when(grew.and(overflow.not()), rounder.cut(sum.low(width - 1), exact)),
            when(shrank, rounder.cut(sum.low(width - 3), exact)),
            when(grew.or(shrank).not(), rounder.cut(sum.low(width - 2), exact)));
    return rounder.increment(field, cut);
  }
}
