package lidc.verilog.floating;

import static lidc.verilog.floating.Bits.oneOf;
import static lidc.verilog.floating.Bits.padded;

import lidc.ir.netlist.Wire;
import lidc.verilog.floating.Rounder.Unrounded;
import lidc.verilog.integer.BoundedLogic;
import lidc.verilog.integer.Multiplier;
import lidc.verilog.integer.Multiplier.Term;

/**
 * Multiplies the significands as they come. One shift of the product then serves both a subnormal
 * operand and a subnormal result. Its distance and its sticky bit follow from the operands' leading
 * and trailing zeros, and so are found while the multiplier works.
 */
record FloatMultiplier(Format format, BoundedLogic logic, Multiplier multiplier) {
  Wire multiply(FloatWire a, FloatWire b) {
    int wide = format.wideExponentBits();
    // One count is 0, or else the product is tiny whatever they are.
    Wire zeros =
        Bits.leadingZeros(a.significand()).or(Bits.leadingZeros(b.significand())).zext(wide);
    Wire exponents = logic.add(a.wideExponent(), b.wideExponent()).named("exponents");
    Wire unshifted = logic.subtract(exponents, exponents.constant(format.bias()));
    Wire tiny = logic.less(zeros, unshifted, true).not().named("tiny");
    Wire exponent = tiny.mux(zeros.constant(1), logic.subtract(unshifted, zeros));
    Wire distance =
        tiny.mux(
                logic.subtract(zeros.constant(format.precision() + format.bias()), exponents),
                logic.subtract(zeros.constant(format.fractionBits()), zeros))
            .named("distance");

    Wire digits = window(multiplier.whole(a.significand(), b.significand()), distance);
    Wire sticky = logic.less(zerosBelowProduct(a, b).zext(wide), distance, false).named("sticky");
    Wire magnitude = new Rounder(format, logic).round(new Unrounded(exponent, digits, sticky));

    Wire sign = a.sign().xor(b.sign());
    Wire infinite = a.isInfinite().or(b.isInfinite());
    Wire zero = a.isZero().or(b.isZero());
    return Special.of(a, b, infinite.and(zero), infinite, zero, sign)
        .orElse(sign.concat(magnitude));
  }

  /** The trailing zeros of the product, with its guard bit. */
  private Wire zerosBelowProduct(FloatWire a, FloatWire b) {
    Wire inA = Bits.trailingZeros(a.significand());
    var sum = logic.addWithCarry(inA, Bits.trailingZeros(b.significand()), a.sign().constant(1), 1);
    return sum.carry().concat(sum.bits());
  }

  /** The digits that are left when the product, with a guard bit, moves to the right. */
  private Wire window(Term product, Wire distance) {
    int width = format.precision() + 2;
    int productBits = 2 * format.precision();
    if (productBits < Long.SIZE) {
      return logic.shift(padded(product.bits(0, productBits), 1), distance, Wire::lshr).low(width);
    }
    // The upper piece moves left or right. The other count is negative, and leaves nothing.
    int lowerBits = productBits - width;
    Wire lower = padded(product.bits(0, lowerBits), 1);
    Wire upper = product.bits(lowerBits, width);
    Wire seam = distance.constant(lower.width());
    return oneOf(
        logic.shift(lower, distance, Wire::lshr).zext(width),
        logic.shift(upper, logic.subtract(seam, distance), Wire::shl),
        logic.shift(upper, logic.subtract(distance, seam), Wire::lshr));
  }
}
