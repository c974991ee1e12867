package lidc.verilog.floating;

import static lidc.verilog.floating.Bits.oneOf;
import static lidc.verilog.floating.Bits.when;

import lidc.ir.netlist.Wire;
import lidc.verilog.integer.BoundedLogic;

/**
 * Rounds magnitudes to nearest, and ties to even. The increment is added to exponent and fraction
 * together, so its carry makes the next binade, the least normal number or infinity by itself.
 */
record Rounder(Format format, BoundedLogic logic) {
  /**
   * A magnitude before rounding.
   *
   * @param exponent biased, wide and signed
   * @param digits two bits before the point, the fraction, and a guard bit
   * @param sticky whether anything is left below the digits
   */
  record Unrounded(Wire exponent, Wire digits, Wire sticky) {}

  /**
   * Cuts digits to a fraction, and puts below it a bit that says whether to round up.
   *
   * @param digits those after the leading one: at least the fraction and a guard bit
   */
  Wire cut(Wire digits, Wire sticky) {
    Wire fraction = digits.high(format.fractionBits());
    int guard = digits.width() - fraction.width() - 1;
    Wire pastHalfOrOdd = oneOf(digits.low(guard).any(), fraction.bit(0), sticky);
    return fraction.concat(digits.bit(guard).and(pastHalfOrOdd));
  }

  /** The magnitude that an exponent field and a {@link #cut} fraction round to. */
  Wire increment(Wire exponent, Wire cut) {
    Wire truncated = exponent.concat(cut.high(format.fractionBits()));
    return logic.add(truncated, cut.bit(0).named("round_up").zext(truncated.width()));
  }

  /** Shifts a number whose exponent is below 1 to the right, until it is 1. */
  Unrounded denormalise(Unrounded number) {
    Wire shortfall = logic.subtract(number.exponent.constant(1), number.exponent);
    Wire tiny = shortfall.high(1).not().named("tiny");
    Wire distance = when(tiny, shortfall.low(shortfall.width() - 1));
    return new Unrounded(
        tiny.mux(number.exponent.constant(1), number.exponent),
        logic.shift(number.digits, distance, Wire::lshr),
        number.sticky.or(new Shifter(logic).right(number.digits, distance).sticky()));
  }

  /** The exponent is at least 1, and it is 1 if neither bit before the point is set. */
  Wire round(Unrounded number) {
    Wire digits = number.digits;
    Wire carried = digits.high(1);
    Wire leadingOne = digits.bit(format.precision());
    Wire overflow =
        carried
            .mux(reaches(number, format.topExponent() - 1), reaches(number, format.topExponent()))
            .named("overflow");

    Wire field = number.exponent.low(format.exponentBits());
    Wire exponent = carried.mux(logic.add(field, field.constant(1)), when(leadingOne, field));
    Wire cut =
        carried.mux(
            cut(digits.low(format.precision() + 1), number.sticky),
            cut(digits.low(format.precision()), number.sticky));
    Wire rounded = increment(exponent, cut);
    return overflow
        .replicate(exponent.width())
        .or(rounded.high(exponent.width()))
        .concat(when(overflow.not(), rounded.low(format.fractionBits())));
  }

  private Wire reaches(Unrounded number, int exponent) {
    return logic.less(number.exponent, number.exponent.constant(exponent), false).not();
  }
}
