package lidc.frontend.check;

import static lidc.frontend.syntax.CToken.at;

import java.math.BigInteger;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.frontend.tree.Expr;
import lidc.frontend.type.FloatType;
import lidc.frontend.type.IntegerType;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.source.Location;
import org.antlr.v4.runtime.Token;

/** The values and types of integer and floating constants. */
final class Numbers {
  private static final Pattern INTEGER =
      Pattern.compile("(?i)(0x[0-9a-f]+|0b[01]+|[0-9]+)(u?(?-i:l|L|ll|LL)?|(?-i:l|L|ll|LL)u)");
  private static final Pattern FLOATING =
      Pattern.compile(
          "(?i)((?:[0-9]++\\.[0-9]*+|\\.[0-9]++)(?:e[+-]?[0-9]++)?|[0-9]++e[+-]?[0-9]++"
              + "|0x(?:[0-9a-f]++\\.?[0-9a-f]*+|\\.[0-9a-f]++)p[+-]?[0-9]++)([fl]?)([ij]?)[fl]?");
  private static final List<IntegerType> TYPES =
      List.of(
          IntegerType.INT,
          IntegerType.UNSIGNED,
          IntegerType.LONG,
          IntegerType.UNSIGNED_LONG,
          IntegerType.LONG_LONG,
          IntegerType.UNSIGNED_LONG_LONG);

  private Numbers() {}

  static Expr.Literal floating(FloatType type, double value) {
    return new Expr.Literal(type, Arithmetic.fromDouble(type.irType(), value));
  }

  static Expr.Literal parse(Token token) {
    String text = token.getText();
    Matcher integer = INTEGER.matcher(text);
    if (integer.matches()) {
      return integer(integer.group(1), integer.group(2), at(token));
    }
    Matcher floating = FLOATING.matcher(text);
    if (floating.matches() && !floating.group(3).isEmpty()) {
      throw new Rejection(
          at(token), "complex numbers are not supported; use a struct of two floats");
    }
    if (!floating.matches() || floating.end(2) != text.length()) {
      throw new Rejection(at(token), "'" + text + "' is not a valid number");
    }
    if (floating.group(2).equalsIgnoreCase("l")) {
      Places.requireValues(FloatType.LONG_DOUBLE, at(token));
    }
    return floating.group(2).isEmpty()
        ? floating(FloatType.DOUBLE, Double.parseDouble(floating.group(1)))
        : floating(FloatType.FLOAT, Float.parseFloat(floating.group(1)));
  }

  private static Expr.Literal integer(String digits, String suffix, Location at) {
    int radix = radix(digits);
    if (radix == 8 && (digits.contains("8") || digits.contains("9"))) {
      throw new Rejection(at, "'" + digits + "' starts with 0, so its digits must be octal");
    }
    long bits;
    try {
      bits = Long.parseUnsignedLong(digits.substring(radix == 2 || radix == 16 ? 2 : 0), radix);
    } catch (NumberFormatException tooLarge) {
      throw new Rejection(at, "this integer constant does not fit in 64 bits");
    }
    BigInteger value = Fold.size(bits).number();
    boolean unsigned = suffix.contains("u") || suffix.contains("U");
    int longs = suffix.length() - (unsigned ? 1 : 0);
    for (IntegerType type : TYPES.subList(2 * longs, TYPES.size())) {
      if ((type.signed() ? !unsigned : unsigned || radix != 10) && type.holds(value)) {
        return new Expr.Literal(type, bits);
      }
    }
    return Fold.size(bits);
  }

  private static int radix(String digits) {
    if (digits.length() == 1 || digits.charAt(0) != '0') {
      return 10;
    }
    return switch (digits.charAt(1)) {
      case 'x', 'X' -> 16;
      case 'b', 'B' -> 2;
      default -> 8;
    };
  }
}
