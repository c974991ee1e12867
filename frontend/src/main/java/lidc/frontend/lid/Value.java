package lidc.frontend.lid;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Locale;
import lidc.ir.netlist.Op;
import org.apache.commons.math3.fraction.BigFraction;

/** An exact number. As in C, it is an integer unless a literal with a point went into it. */
record Value(BigFraction number, boolean isInteger) {
  static Value of(long integer) {
    return of(BigInteger.valueOf(integer));
  }

  static Value of(BigInteger integer) {
    return new Value(new BigFraction(integer), true);
  }

  static Value of(boolean truth) {
    return of(truth ? 1 : 0);
  }

  /** A literal without a sign: decimal, with or without a point, or after 0x or 0b. */
  static Value parse(String literal) {
    String digits = literal.replace("_", "").toLowerCase(Locale.ROOT);
    if (digits.contains(".")) {
      var decimal = new BigDecimal(digits);
      return new Value(
          new BigFraction(decimal.unscaledValue(), BigInteger.TEN.pow(decimal.scale())), false);
    }
    int radix = digits.startsWith("0x") ? 16 : digits.startsWith("0b") ? 2 : 10;
    return of(new BigInteger(radix == 10 ? digits : digits.substring(2), radix));
  }

  /** Whether an integer is the signed or the unsigned reading of that many bits. */
  static boolean fits(BigInteger integer, int width) {
    return integer.bitLength() <= (integer.signum() < 0 ? width - 1 : width);
  }

  /** The lowest bits of an integer, as a token holds them. */
  static long bits(BigInteger integer, int width) {
    return integer.longValue() & Op.mask(width);
  }

  int signum() {
    return number.getNumerator().signum();
  }

  @Override
  public String toString() {
    if (isInteger) {
      return number.getNumerator().toString();
    }
    String digits =
        new BigDecimal(number.getNumerator())
            .divide(new BigDecimal(number.getDenominator()), MathContext.DECIMAL128)
            .toPlainString();
    return digits.contains(".") ? digits : digits + ".0";
  }
}
