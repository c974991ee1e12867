package lidc.verilog.floating;

import lidc.ir.netlist.Wire;
import lidc.verilog.integer.BoundedLogic;

/** A wire read as a float. The builder shares equal logic, so asking twice costs nothing. */
record FloatWire(Format format, Wire bits) {
  /** A significand whose top bit is set, and its biased exponent, which is wide and signed. */
  record Normal(Wire exponent, Wire significand) {}

  Wire sign() {
    return bits.high(1);
  }

  Wire magnitude() {
    return bits.low(format.width() - 1);
  }

  Wire exponentField() {
    return magnitude().high(format.exponentBits());
  }

  Wire fraction() {
    return bits.low(format.fractionBits());
  }

  /** The biased exponent that scales the significand, which for a subnormal is 1. */
  Wire exponent() {
    Wire field = exponentField();
    return field.high(field.width() - 1).concat(field.bit(0).or(field.any().not()));
  }

  Wire wideExponent() {
    return exponent().zext(format.wideExponentBits());
  }

  Wire significand() {
    return exponentField().any().concat(fraction());
  }

  Wire isZero() {
    return magnitude().any().not();
  }

  Wire isFinite() {
    return exponentField().all().not();
  }

  Wire isInfinite() {
    return exponentField().all().and(fraction().any().not());
  }

  Wire isNaN() {
    return exponentField().all().and(fraction().any());
  }

  /** Means nothing for a zero. */
  Normal normalised(BoundedLogic logic) {
    Wire zeros = Bits.leadingZeros(significand());
    return new Normal(
        logic.subtract(wideExponent(), zeros.zext(format.wideExponentBits())),
        logic.shift(significand(), zeros, Wire::shl));
  }
}
