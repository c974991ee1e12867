package lidc.ir.format;

import java.util.Locale;
import java.util.function.IntSupplier;
import java.util.regex.Matcher;

/**
 * How {@code printf} shows one value.
 *
 * @param width the least number of characters, or {@link #GIVEN}
 * @param precision {@link #ABSENT}, {@link #GIVEN} or a number
 * @param length the length modifier, such as "hh" or ""
 */
public record Conversion(String flags, int width, int precision, String length, char letter) {
  public static final int ABSENT = -1;

  /** A {@code *}: the amount comes before the value, at run time. */
  public static final int GIVEN = -2;

  public static final int WIDEST_FIELD = 1 << 24;

  /** What stands between the '%', or an argument's position, and the letter. */
  public static final String MODIFIERS =
      "(?<flags>[-+ #0']*)(?<width>\\*|\\d{0,9})(?:\\.(?<precision>\\*|\\d{0,9}))?"
          + "(?<length>hh|ll|[hlLqjzt]|)";

  private static final int FLOAT_PRECISION = 6;

  /** A conversion without modifiers. */
  public static Conversion of(char letter) {
    return new Conversion("", 0, ABSENT, "", letter);
  }

  /** Reads a match of {@link #MODIFIERS} and of a group named {@code letter}. */
  public static Conversion of(Matcher match) {
    String precision = match.group("precision");
    return new Conversion(
        match.group("flags"),
        amount(match.group("width")),
        precision == null ? ABSENT : amount(precision),
        match.group("length"),
        match.group("letter").charAt(0));
  }

  /** The width of the integer type that a length modifier names. */
  public static int integerBits(String length) {
    return switch (length) {
      case "hh" -> Byte.SIZE;
      case "h" -> Short.SIZE;
      case "" -> Integer.SIZE;
      default -> Long.SIZE;
    };
  }

  private static int amount(String written) {
    return written.equals("*") ? GIVEN : written.isEmpty() ? 0 : Integer.parseInt(written);
  }

  public boolean has(char flag) {
    return flags.indexOf(flag) >= 0;
  }

  public boolean isSignedInteger() {
    return letter == 'd' || letter == 'i';
  }

  public boolean isInteger() {
    return "diouxX".indexOf(letter) >= 0;
  }

  public int base() {
    return letter == 'o' ? 8 : letter == 'x' || letter == 'X' ? 16 : 10;
  }

  /** Fills in the amounts that are {@link #GIVEN}; each supplier is asked only if it is needed. */
  public Conversion given(IntSupplier givenWidth, IntSupplier givenPrecision) {
    int signedWidth = width == GIVEN ? givenWidth.getAsInt() : width;
    return new Conversion(
        signedWidth < 0 ? flags + "-" : flags,
        Math.abs(Math.max(signedWidth, -Integer.MAX_VALUE)),
        precision == GIVEN ? Math.max(givenPrecision.getAsInt(), ABSENT) : precision,
        length,
        letter);
  }

  public boolean isTooWide() {
    return width > WIDEST_FIELD || (precision > WIDEST_FIELD && letter != 's');
  }

  /** Shows a number, a character or a pointer. No amount may be {@link #GIVEN}. */
  public String show(long value) {
    int spare = Long.SIZE - integerBits(length);
    long signed = value << spare >> spare;
    long unsigned = value << spare >>> spare;
    String text =
        switch (letter) {
          case 'd', 'i' -> integer(signed < 0 ? -signed : signed, base(), sign(signed < 0));
          case 'u', 'o' -> integer(unsigned, base(), "");
          case 'x', 'X' -> integer(unsigned, base(), has('#') && unsigned != 0 ? "0x" : "");
          case 'p' -> value == 0 ? pad("(nil)") : integer(value, 16, sign(false) + "0x");
          case 'c' -> pad(String.valueOf((char) (value & 0xff)));
          default -> floating(value);
        };
    return Character.isUpperCase(letter) ? text.toUpperCase(Locale.ROOT) : text;
  }

  /** Fills text up to the width with spaces. */
  public String pad(String text) {
    return pad("", text, false);
  }

  private String pad(String prefix, String body, boolean zerosAllowed) {
    int missing = Math.max(width - prefix.length() - body.length(), 0);
    if (has('-')) {
      return prefix + body + " ".repeat(missing);
    }
    return zerosAllowed && has('0')
        ? prefix + "0".repeat(missing) + body
        : " ".repeat(missing) + prefix + body;
  }

  private String sign(boolean negative) {
    return negative ? "-" : has('+') ? "+" : has(' ') ? " " : "";
  }

  private String integer(long magnitude, int base, String prefix) {
    String digits = magnitude == 0 && precision == 0 ? "" : Long.toUnsignedString(magnitude, base);
    digits = "0".repeat(Math.max(precision - digits.length(), 0)) + digits;
    if (base == 8 && has('#') && !digits.startsWith("0")) {
      digits = "0" + digits;
    }
    return pad(prefix, digits, precision == ABSENT);
  }

  private String floating(long bits) {
    String sign = sign(bits < 0);
    double magnitude = Math.abs(Double.longBitsToDouble(bits));
    if (!Double.isFinite(magnitude)) {
      return pad(sign, Double.isNaN(magnitude) ? "nan" : "inf", false);
    }
    var digits = new FloatDigits(magnitude, has('#'));
    int places = precision == ABSENT ? FLOAT_PRECISION : precision;
    return switch (Character.toLowerCase(letter)) {
      case 'f' -> pad(sign, digits.fixed(places), true);
      case 'e' -> pad(sign, digits.scientific(places), true);
      case 'g' -> pad(sign, digits.general(places), true);
      default -> pad(sign + "0x", digits.hexadecimal(precision), true);
    };
  }

  /** The conversion as C spells it. */
  @Override
  public String toString() {
    String least = width == GIVEN ? "*" : width == 0 ? "" : Integer.toString(width);
    String places = precision == GIVEN ? ".*" : precision == ABSENT ? "" : "." + precision;
    return "%" + flags + least + places + length + letter;
  }
}
