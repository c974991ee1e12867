package lidc.verilog.floating;

import static lidc.verilog.floating.Bits.oneOf;
import static lidc.verilog.floating.Bits.padded;
import static lidc.verilog.floating.Bits.when;

import lidc.ir.netlist.Wire;
import lidc.verilog.integer.BoundedLogic;

/**
 * Aligns the smaller operand, adds, rounds and normalises. A sum is exact unless its leading one is
 * among its top three bits, so it is rounded where it stands while its zeros are counted.
 *
 * <p>An infinity or a NaN is the larger operand, and passes through with nothing added to it.
 */
record FloatAdder(Format format, BoundedLogic logic) {
  /** A guard bit and a round bit, which the aligned operand keeps above its sticky bit. */
  private static final int EXTRA_BITS = 2;

  /** The bits of a sum below the last digit of a result that has grown by a place. */
  private static final int TAIL_BITS = EXTRA_BITS + 2;

  Wire add(FloatWire a, FloatWire b) {
    return sum(a, b, b.sign());
  }

  Wire subtract(FloatWire a, FloatWire b) {
    return sum(a, b, b.sign().not());
  }

  private Wire sum(FloatWire a, FloatWire b, Wire signOfB) {
    Wire swap = logic.less(a.magnitude(), b.magnitude(), false).and(a.isNaN().not()).named("swap");
    Wire opposed = a.sign().xor(signOfB).named("opposed");
    Wire exponent = swap.mux(b.exponent(), a.exponent()).named("exponent");
    Wire invalid = opposed.and(a.isInfinite()).and(b.isInfinite()).named("invalid");
    Wire nan = oneOf(a.isNaN(), b.isNaN(), invalid).named("nan");
    Wire larger = format.quietIf(nan, swap.mux(b.significand(), a.significand())).named("larger");
    Wire smaller = swap.mux(a.significand(), b.significand()).named("smaller");
    Wire aligned = align(padded(smaller, EXTRA_BITS), distance(a, b)).named("aligned");
    int width = aligned.width() + 1;

    Wire augend = padded(larger, EXTRA_BITS + 1).zext(width);
    Wire sum =
        logic.addOrSubtract(augend, aligned.zext(width), opposed.not(), 0).bits().named("sum");

    Wire ofLarger = swap.mux(b.isNaN().mux(b.sign(), signOfB), a.sign()).or(invalid);
    Wire sign = ofLarger.and(sum.any().or(opposed.not()));
    return sign.concat(magnitude(sum, exponent));
  }

  /** How far apart the exponents are; a distance that leaves nothing stands for all longer ones. */
  private Wire distance(FloatWire a, FloatWire b) {
    var difference = logic.subtractWithBorrow(a.exponent(), b.exponent());
    Wire apart = Bits.negatedIf(difference.carry(), difference.bits());
    int bits = Bits.toHold(format.precision() + EXTRA_BITS + Shifter.RADIX - 1);
    Wire tooFar = oneOf(apart.lshr(bits).any(), a.isFinite().not(), b.isFinite().not());
    Wire steps = apart.resize(bits).high(bits - Shifter.DIGIT_BITS);
    return Bits.onesIf(tooFar, steps).concat(apart.low(Shifter.DIGIT_BITS)).named("distance");
  }

  private Wire align(Wire smaller, Wire distance) {
    Shifter.Shifted shifted = new Shifter(logic).right(smaller, distance);
    return shifted.bits().concat(shifted.sticky());
  }

  private Wire magnitude(Wire sum, Wire exponent) {
    Wire rounded = round(sum).named("rounded");
    Wire zeros = Bits.leadingZeros(sum.high(rounded.width())).named("zeros");
    Wire room = Bits.saturated(exponent, zeros.width());
    Wire grew = sum.high(1);
    Wire overflow = grew.and(logic.equal(exponent, exponent.constant(format.topExponent() - 1)));
    Wire tiny = logic.subtractWithBorrow(room, zeros).carry().named("tiny");
    Wire moves = tiny.or(overflow).mux(room, zeros).named("moves");
    Wire normal = logic.shift(rounded.low(rounded.width() - 1), moves, Wire::shl);

    Wire nextBinade =
        grew.not().and(rounded.high(1).or(rounded.high(2).any().and(sum.high(2).any().not())));
    Wire raised = logic.add(exponent, exponent.constant(2));
    Wire field =
        logic.addWithCarry(raised, zeros.resize(raised.width()).not(), nextBinade, 0).bits();
    Wire isNormal = sum.any().and(tiny.not());
    return when(isNormal, field).concat(normal.high(format.fractionBits()));
  }

  /** Rounds at the place that the top two bits of the sum choose, and drops its lowest two. */
  private Wire round(Wire sum) {
    Wire grew = sum.high(1);
    Wire shrank = sum.high(2).any().not();
    Wire upIfShrunk = shrank.and(roundsUp(sum, TAIL_BITS - 2));
    Wire intoLast =
        oneOf(
            grew.or(shrank).not().and(roundsUp(sum, TAIL_BITS - 1)),
            upIfShrunk.and(sum.bit(TAIL_BITS - 2)));
    Wire intoRest = oneOf(grew.and(roundsUp(sum, TAIL_BITS)), intoLast.and(sum.bit(TAIL_BITS - 1)));
    return incremented(sum.high(sum.width() - TAIL_BITS), intoRest)
        .concat(sum.bit(TAIL_BITS - 1).xor(intoLast))
        .concat(sum.bit(TAIL_BITS - 2).xor(upIfShrunk));
  }

  /** Whether to round up, if the last digit is at the given place. */
  private static Wire roundsUp(Wire sum, int last) {
    return sum.bit(last - 1).and(sum.bit(last).or(sum.low(last - 1).any()));
  }

  /** The halves count side by side, which leaves time for the shift behind them. */
  private Wire incremented(Wire value, Wire carry) {
    Wire lower = value.low(value.width() / 2);
    Wire upper = value.high(value.width() - lower.width());
    return logic
        .add(upper, carry.and(lower.all()).zext(upper.width()))
        .concat(logic.add(lower, carry.zext(lower.width())));
  }
}
