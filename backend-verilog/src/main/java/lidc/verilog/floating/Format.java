package lidc.verilog.floating;

import lidc.ir.cdfg.Type;
import lidc.ir.netlist.Wire;

/** An IEEE 754 binary format: a sign bit, above a biased exponent, above a fraction. */
record Format(int exponentBits, int fractionBits) {
  static final Format SINGLE = new Format(8, 23);
  static final Format DOUBLE = new Format(11, 52);

  static Format of(Type type) {
    return type.width() == Float.SIZE ? SINGLE : DOUBLE;
  }

  int width() {
    return 1 + exponentBits + fractionBits;
  }

  /** The bits of a significand, with its leading one. */
  int precision() {
    return fractionBits + 1;
  }

  int bias() {
    return (1 << (exponentBits - 1)) - 1;
  }

  /** The exponent of infinities and NaNs. */
  int topExponent() {
    return (1 << exponentBits) - 1;
  }

  /** The width of a signed exponent that holds that of any product or quotient. */
  int wideExponentBits() {
    return exponentBits + 2;
  }

  long infinity() {
    return (long) topExponent() << fractionBits;
  }

  long quietNaN() {
    return infinity() | 1L << (fractionBits - 1);
  }

  /** A magnitude whose first fraction bit is set if it is to be a NaN. */
  Wire quietIf(Wire nan, Wire number) {
    return number
        .high(number.width() - fractionBits)
        .concat(number.bit(fractionBits - 1).or(nan))
        .concat(number.low(fractionBits - 1));
  }
}
