package lidc.verilog.floating;

import static lidc.verilog.floating.Bits.oneOf;
import static lidc.verilog.floating.Bits.when;

import lidc.ir.netlist.Wire;

/**
 * The results that the classes of the operands decide: NaNs, infinities and zeros. As on x86-64, a
 * NaN result is the first NaN operand made quiet, or the negative quiet NaN if there is none.
 *
 * @param applies whether {@code bits} is the result; if it is not, they are zero
 */
record Special(Wire applies, Wire bits) {
  /**
   * Of the conditions, an earlier one overrules a later one, and a NaN operand all of them.
   *
   * @param sign that of an infinite or zero result
   */
  static Special of(FloatWire a, FloatWire b, Wire invalid, Wire infinite, Wire zero, Wire sign) {
    Format format = a.format();
    Wire first = a.isNaN();
    Wire second = b.isNaN().and(first.not());
    Wire nan = oneOf(first, b.isNaN(), invalid).named("nan");
    Wire applies = oneOf(nan, infinite, zero).named("special");

    Wire negative = first.mux(a.sign(), second.mux(b.sign(), invalid.or(sign.and(applies))));
    Wire exponent = nan.or(infinite).replicate(format.exponentBits());
    int payloadBits = format.fractionBits() - 1;
    Wire payload =
        oneOf(when(first, a.bits().low(payloadBits)), when(second, b.bits().low(payloadBits)));
    return new Special(applies, negative.concat(exponent).concat(nan).concat(payload));
  }

  Wire orElse(Wire ordinary) {
    return oneOf(bits, when(applies.not(), ordinary));
  }
}
