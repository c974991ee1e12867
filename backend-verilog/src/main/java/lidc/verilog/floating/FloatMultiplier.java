package lidc.verilog.floating;

import static lidc.verilog.floating.Bits.oneOf;
import static lidc.verilog.floating.Bits.when;

import lidc.ir.netlist.Wire;
import lidc.verilog.integer.BoundedLogic;
import lidc.verilog.integer.Multiplier;
import lidc.verilog.integer.Term;

/**
 * Multiplies the significands as they come. One shift of the product then serves both a subnormal
 * operand and a subnormal result: it goes as far as the leading one asks, or the exponent.
 *
 * <p>A NaN passes through, because the other significand is made 1.
 */
record FloatMultiplier(Format format, BoundedLogic logic, Multiplier multiplier) {
  Wire multiply(FloatWire a, FloatWire b) {
    int precision = format.precision();
    Wire second = b.isNaN().and(a.isNaN().not());
    Wire left = factor(a, second);
    Wire right = factor(b, a.isNaN());
    // The product has a guard bit below it.
    Term digits =
        multiplier.whole(left, right).shl(2 * precision + 1 - left.width() - right.width());
    Wire lead = Bits.highestOne(digits.bits(precision, precision + 1)).named("lead");

    Wire exponents = logic.add(a.wideExponent(), b.wideExponent()).named("exponents");
    Wire passes = a.isNaN().or(b.isNaN());
    Wire infinite = a.isFinite().and(b.isFinite()).not();
    int limit = format.topExponent() + format.bias();
    Wire tooLarge =
        digits
            .bits(2 * precision, 1)
            .mux(Bits.exceeds(exponents, limit - 2), Bits.exceeds(exponents, limit - 1));
    Wire top = tooLarge.or(infinite).named("top");
    Wire least = Bits.onesIf(top.and(passes.not()), leastDistance(exponents));
    Wire distance = Bits.greater(lead.zext(least.width()), least).named("distance");
    Shifter.Shifted normal = new Shifter(logic).window(digits, distance, precision + 1);

    int bits = format.exponentBits();
    Wire low = exponents.low(bits);
    Wire base = logic.subtract(low, low.constant(format.bias() + format.fractionBits()));
    Wire exponent = Bits.onesIf(top, logic.add(base, lead.resize(bits)));
    Wire field = when(normal.bits().high(1).or(top), exponent);
    var rounder = new Rounder(format, logic);
    Wire invalid = infinite.and(a.isZero().or(b.isZero()));
    Wire cut = rounder.cut(normal.bits().low(precision), normal.sticky());
    Wire quiet = Bits.onesIf(oneOf(passes, invalid), cut.high(1)).concat(cut.low(precision - 1));
    Wire ordinarySign = a.sign().xor(b.sign()).or(invalid);
    Wire sign = a.isNaN().mux(a.sign(), second.mux(b.sign(), ordinarySign));
    return sign.concat(rounder.increment(field, quiet));
  }

  /** The significand, or 1 if it yields to a NaN. A constant loses its trailing zeros. */
  private static Wire factor(FloatWire number, Wire yields) {
    Wire fraction = number.fraction();
    int zeros = fraction.isConstant() ? Long.numberOfTrailingZeros(fraction.constantValue()) : 0;
    Wire kept = fraction.high(Math.max(0, fraction.width() - zeros));
    return number.significand().high(1).or(yields).concat(yields.mux(kept.constant(0), kept));
  }

  /** The shift that brings the exponent up to 1, or else one that leaves nothing. */
  private Wire leastDistance(Wire exponents) {
    Wire complement =
        logic.subtract(exponents, exponents.constant(format.bias() + format.precision() + 1));
    Wire distance = complement.not().low(complement.width() - 1);
    return when(
        complement.high(1), Bits.saturated(distance, Bits.toHold(2 * format.precision() + 1)));
  }
}
