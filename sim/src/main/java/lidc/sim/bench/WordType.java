package lidc.sim.bench;

import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Type;

/** What the bits on a port mean to the user: how they are written, read and compared. */
record WordType(Type type, boolean signed) {
  private static final Pattern INTEGER = Pattern.compile("([-+]?)(?:0[xX](\\p{XDigit}+)|(\\d+))");
  private static final Pattern REAL =
      Pattern.compile(
          "[-+]?((\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?|0x\\p{XDigit}+\\.?\\p{XDigit}*p[-+]?\\d+|inf|nan)",
          Pattern.CASE_INSENSITIVE);

  static boolean isNumber(String text) {
    return INTEGER.matcher(text).matches() || REAL.matcher(text).matches();
  }

  /** Any NaN equals any other. */
  boolean same(long a, long b) {
    return a == b || (isNaN(a) && isNaN(b));
  }

  private boolean isNaN(long bits) {
    return type.isFloat() && Double.isNaN(Arithmetic.toDouble(type, bits));
  }

  String format(long bits) {
    if (!type.isFloat()) {
      return signed ? Long.toString(type.signed(bits)) : Long.toUnsignedString(bits);
    }
    double number = Arithmetic.toDouble(type, bits);
    String text = type.equals(Type.F32) ? Float.toString((float) number) : Double.toString(number);
    return text.replace("Infinity", "inf").toLowerCase(Locale.ROOT);
  }

  /**
   * Reads a number. For an integer type, hexadecimal may give any bit pattern.
   *
   * @throws NumberFormatException with a message for the user
   */
  long parse(String text) {
    if (!isNumber(text)) {
      throw new NumberFormatException("'" + text + "' is not a number");
    }
    return type.isFloat() ? parseReal(text) : parseInteger(text);
  }

  private long parseInteger(String text) {
    Matcher matcher = INTEGER.matcher(text);
    if (!matcher.matches()) {
      throw new NumberFormatException("'" + text + "' is not an integer");
    }
    boolean hex = matcher.group(2) != null;
    var value = new BigInteger(matcher.group(1) + matcher.group(hex ? 2 : 3), hex ? 16 : 10);
    boolean fits =
        value.signum() < 0
            ? signed && value.bitLength() < type.width()
            : value.bitLength() <= type.width() - (signed && !hex ? 1 : 0);
    if (!fits) {
      long least = signed ? 1L << (type.width() - 1) : 0;
      String range = format(least) + " to " + format((least - 1) & type.mask());
      throw new NumberFormatException(text + " is outside the range " + range);
    }
    return value.longValue() & type.mask();
  }

  private long parseReal(String text) {
    String java = text.toLowerCase(Locale.ROOT).replace("inf", "Infinity").replace("nan", "NaN");
    if (java.contains("x") && !java.contains("p")) {
      java += "p0";
    }
    double number = type.equals(Type.F32) ? Float.parseFloat(java) : Double.parseDouble(java);
    if (Double.isInfinite(number) && !java.endsWith("Infinity")) {
      throw new NumberFormatException(text + " is too large for a " + type.width() + "-bit float");
    }
    return Arithmetic.fromDouble(type, number);
  }
}
