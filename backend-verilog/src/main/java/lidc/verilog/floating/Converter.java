package lidc.verilog.floating;

import static lidc.verilog.floating.Bits.padded;
import static lidc.verilog.floating.Bits.when;

import lidc.ir.netlist.Wire;
import lidc.verilog.floating.FloatWire.Normal;
import lidc.verilog.floating.Rounder.Unrounded;
import lidc.verilog.integer.BoundedLogic;

/**
 * Conversions between integers and floats, and between formats. Every integer lies in its format's
 * range. A float outside an integer's range gives what x86-64 does.
 */
record Converter(BoundedLogic logic) {
  Wire fromSigned(Format format, Wire value) {
    Wire sign = value.high(1);
    return sign.concat(magnitude(format, logic.negatedIf(sign, value).named("magnitude")));
  }

  Wire fromUnsigned(Format format, Wire value) {
    return magnitude(format, value).zext(format.width());
  }

  /** Gives the least integer for a float that is out of range. */
  Wire toSigned(FloatWire a, int width) {
    Wire invalid = needsMoreThan(a, width - 1).named("invalid");
    return logic.negatedIf(a.sign(), invalid.concat(wholePart(a, invalid, width - 1)));
  }

  /** Gives the low bits of a signed 64-bit conversion, except from 2^63 up, where 2^64 gives 0. */
  Wire toUnsigned(FloatWire a, int width) {
    if (width < Long.SIZE) {
      Wire invalid = needsMoreThan(a, Long.SIZE - 1).named("invalid");
      return logic.negatedIf(a.sign(), wholePart(a, invalid, Long.SIZE - 1).low(width));
    }
    Wire invalid = needsMoreThan(a, width - 1).and(a.sign().or(a.isNaN())).named("invalid");
    Wire whole = wholePart(a, invalid, width);
    return logic.negatedIf(a.sign(), whole.high(1).or(invalid).concat(whole.low(width - 1)));
  }

  /** The new format holds every number of the old one as a normal number. */
  Wire widen(FloatWire a, Format format) {
    Normal normal = a.normalised(logic);
    Wire exponent = normal.exponent().sext(format.wideExponentBits()).low(format.exponentBits());
    Wire field = logic.add(exponent, exponent.constant(format.bias() - a.format().bias()));
    Wire fraction = normal.significand().low(a.format().fractionBits());
    Wire magnitude = field.concat(upperDigits(fraction, format.fractionBits()));
    return special(a, format).orElse(a.sign().concat(magnitude));
  }

  /** The new format has fewer bits in both its exponent and its fraction. */
  Wire narrow(FloatWire a, Format format) {
    Wire old = a.wideExponent();
    Wire exponent = logic.subtract(old, old.constant(a.format().bias() - format.bias()));
    int kept = format.precision() + 1;
    Wire digits = a.significand().high(kept).zext(kept + 1);
    Wire sticky = a.significand().low(a.format().precision() - kept).any();
    var rounder = new Rounder(format, logic);
    Wire magnitude = rounder.round(rounder.denormalise(new Unrounded(exponent, digits, sticky)));
    return special(a, format).orElse(a.sign().concat(magnitude));
  }

  private Wire magnitude(Format format, Wire value) {
    Wire zeros = Bits.leadingZeros(value).named("zeros");
    Wire normal = logic.shift(value, zeros, Wire::shl);
    Wire drop = zeros.zext(format.exponentBits());
    Wire exponent = logic.subtract(drop.constant(format.bias() + value.width() - 1), drop);
    Wire field = when(value.any(), exponent);
    Wire digits = normal.low(value.width() - 1);
    if (digits.width() <= format.fractionBits()) {
      return field.concat(upperDigits(digits, format.fractionBits()));
    }
    var rounder = new Rounder(format, logic);
    return rounder.increment(field, rounder.cut(digits, value.bit(0).constant(0)));
  }

  private Wire needsMoreThan(FloatWire a, int bits) {
    Wire field = a.exponentField();
    return logic.less(field, field.constant(a.format().bias() + bits), false).not();
  }

  /** The magnitude without its fraction; zero if it is invalid, or does not fit the width. */
  private Wire wholePart(FloatWire a, Wire invalid, int width) {
    Wire significand = when(invalid.not(), a.significand());
    Wire field = a.exponentField().zext(a.format().exponentBits() + 1);
    Wire distance = logic.subtract(field.constant(a.format().bias() + width - 1), field);
    return logic.shift(upperDigits(significand, width), distance.named("distance"), Wire::lshr);
  }

  /** Zeros, infinities and NaNs keep their class, their sign and the top of their fraction. */
  private static Special special(FloatWire a, Format format) {
    Wire top = a.isFinite().not();
    Wire applies = top.or(a.isZero()).named("special");
    Wire payload = upperDigits(a.fraction(), format.fractionBits()).low(format.fractionBits() - 1);
    Wire head = a.sign().and(applies).concat(top.replicate(format.exponentBits()));
    return new Special(applies, head.concat(a.isNaN()).concat(when(top, payload)));
  }

  /** Drops lower digits, or adds zeros below. */
  private static Wire upperDigits(Wire digits, int count) {
    return count <= digits.width() ? digits.high(count) : padded(digits, count - digits.width());
  }
}
