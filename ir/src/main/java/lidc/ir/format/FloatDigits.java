package lidc.ir.format;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * The digits of a finite number without its sign, rounded from its exact value, ties to even.
 *
 * @param alternate the '#' flag: keep the point, and in the general form the last zeros
 */
record FloatDigits(double magnitude, boolean alternate) {
  private static final int FRACTION_BITS = 52;
  private static final int FRACTION_DIGITS = FRACTION_BITS / 4;

  String fixed(int precision) {
    String digits =
        new BigDecimal(magnitude).setScale(precision, RoundingMode.HALF_EVEN).toPlainString();
    return precision == 0 && alternate ? digits + "." : digits;
  }

  String scientific(int precision) {
    BigDecimal rounded = rounded(precision + 1);
    return mantissa(rounded, precision) + suffix(exponent(rounded));
  }

  String general(int precision) {
    int significant = Math.max(precision, 1);
    BigDecimal rounded = rounded(significant);
    int exponent = exponent(rounded);
    return exponent >= -4 && exponent < significant
        ? trimmed(fixed(significant - 1 - exponent))
        : trimmed(mantissa(rounded, significant - 1)) + suffix(exponent);
  }

  /** Without the {@code 0x}. A negative precision asks for as many digits as it takes. */
  String hexadecimal(int precision) {
    int exponent = magnitude == 0 ? 0 : Math.max(Math.getExponent(magnitude), Double.MIN_EXPONENT);
    long bits = (long) Math.scalb(magnitude, FRACTION_BITS - exponent);
    int needed = Math.max(FRACTION_DIGITS - Long.numberOfTrailingZeros(bits) / 4, 0);
    int kept = precision < 0 ? needed : Math.min(precision, FRACTION_DIGITS);
    long rounded = (long) Math.rint(Math.scalb((double) bits, 4 * kept - FRACTION_BITS));
    String digits = Long.toHexString(rounded);
    digits = "0".repeat(kept + 1 - digits.length()) + digits;
    return withPoint(digits, Math.max(precision, kept)) + (exponent < 0 ? "p" : "p+") + exponent;
  }

  private BigDecimal rounded(int significant) {
    return new BigDecimal(magnitude).round(new MathContext(significant, RoundingMode.HALF_EVEN));
  }

  private static int exponent(BigDecimal number) {
    return number.precision() - number.scale() - 1;
  }

  private String mantissa(BigDecimal number, int precision) {
    return withPoint(number.unscaledValue().toString(), precision);
  }

  /** Puts a point after the first digit, and fills up with zeros. */
  private String withPoint(String digits, int precision) {
    String fraction = digits.substring(1) + "0".repeat(precision + 1 - digits.length());
    return digits.charAt(0) + (precision > 0 || alternate ? "." : "") + fraction;
  }

  private static String suffix(int exponent) {
    int size = Math.abs(exponent);
    return (exponent < 0 ? "e-" : "e+") + (size < 10 ? "0" : "") + size;
  }

  private String trimmed(String digits) {
    return alternate || !digits.contains(".")
        ? digits
        : new BigDecimal(digits).stripTrailingZeros().toPlainString();
  }
}
