package lidc.sim.libc;

import java.util.Locale;
import java.util.function.IntToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.cdfg.Type;
import lidc.sim.cdfg.HostCall;

/** Formats the values of one call of {@code printf}. */
final class Printf {
  private static final Pattern CONVERSION =
      Pattern.compile(
          "%(?:(?<position>[1-9]\\d{0,3})\\$)?(?<flags>[-+ #0']*)(?<width>\\*|\\d{0,9})"
              + "(?:\\.(?<precision>\\*|\\d{0,9}))?(?<length>hh|ll|[hlLqjzt]|)"
              + "(?<letter>[diouxXcspneEfFgGaA%])");
  private static final int WIDEST_FIELD = 1 << 24;

  /** How one value is to look. The precision is negative if none is given. */
  private record Field(String flags, int width, int precision) {
    boolean has(char flag) {
      return flags.indexOf(flag) >= 0;
    }

    String sign(boolean negative) {
      return negative ? "-" : has('+') ? "+" : has(' ') ? " " : "";
    }

    String pad(String prefix, String body, boolean zerosAllowed) {
      int missing = Math.max(width - prefix.length() - body.length(), 0);
      if (has('-')) {
        return prefix + body + " ".repeat(missing);
      }
      return zerosAllowed && has('0')
          ? prefix + "0".repeat(missing) + body
          : " ".repeat(missing) + prefix + body;
    }

    String pad(String text) {
      return pad("", text, false);
    }
  }

  private final HostCall call;
  private final IntToLongFunction values;
  private final StringBuilder text = new StringBuilder();
  private int used;

  Printf(HostCall call, IntToLongFunction values) {
    this.call = call;
    this.values = values;
  }

  /** The integer type that a length modifier names. */
  static Type integerType(String length) {
    return switch (length) {
      case "hh" -> Type.I8;
      case "h" -> Type.I16;
      case "" -> Type.I32;
      default -> Type.I64;
    };
  }

  /** What is not a conversion is copied, also after a '%'. */
  String format(String format) {
    Matcher matcher = CONVERSION.matcher(format);
    int copied = 0;
    while (matcher.find()) {
      text.append(format, copied, matcher.start());
      text.append(convert(matcher));
      copied = matcher.end();
    }
    return text.append(format, copied, format.length()).toString();
  }

  private String convert(Matcher conversion) {
    char letter = conversion.group("letter").charAt(0);
    if (letter == '%') {
      return "%";
    }
    Field field = field(conversion);
    String position = conversion.group("position");
    long value = values.applyAsLong(position == null ? used++ : Integer.parseInt(position) - 1);
    Type type = integerType(conversion.group("length"));
    return switch (letter) {
      case 'd', 'i' -> signed(field, type.signed(value));
      case 'u' -> unsigned(field, value & type.mask(), 10, "");
      case 'o' -> unsigned(field, value & type.mask(), 8, "");
      case 'x', 'X' -> inCase(letter, hexadecimal(field, value & type.mask()));
      case 'p' ->
          value == 0 ? field.pad("(nil)") : unsigned(field, value, 16, field.sign(false) + "0x");
      case 'c' -> field.pad(String.valueOf((char) (value & 0xff)));
      case 's' -> field.pad(string(value, field.precision()));
      case 'n' -> {
        call.store(value, type.bytes(), text.length());
        yield "";
      }
      default -> inCase(letter, floating(field, Character.toLowerCase(letter), value));
    };
  }

  private Field field(Matcher conversion) {
    long width = amount(conversion.group("width"));
    String precisionText = conversion.group("precision");
    int precision = precisionText == null ? -1 : Math.max(amount(precisionText), -1);
    boolean limitsString = conversion.group("letter").equals("s");
    if (Math.abs(width) > WIDEST_FIELD || (precision > WIDEST_FIELD && !limitsString)) {
      throw call.fault("a field is wider than " + WIDEST_FIELD + " characters");
    }
    String flags = conversion.group("flags");
    return new Field(width < 0 ? flags + "-" : flags, (int) Math.abs(width), precision);
  }

  private int amount(String written) {
    if (written.equals("*")) {
      return (int) values.applyAsLong(used++);
    }
    return written.isEmpty() ? 0 : Integer.parseInt(written);
  }

  private String string(long pointer, int precision) {
    String nothing = "(null)";
    if (pointer == 0) {
      return precision < 0 || precision >= nothing.length() ? nothing : "";
    }
    return call.string(pointer, precision);
  }

  private static String signed(Field field, long value) {
    return unsigned(field, value < 0 ? -value : value, 10, field.sign(value < 0));
  }

  private static String hexadecimal(Field field, long value) {
    return unsigned(field, value, 16, field.has('#') && value != 0 ? "0x" : "");
  }

  private static String unsigned(Field field, long value, int base, String prefix) {
    String digits = value == 0 && field.precision() == 0 ? "" : Long.toUnsignedString(value, base);
    digits = "0".repeat(Math.max(field.precision() - digits.length(), 0)) + digits;
    if (base == 8 && field.has('#') && !digits.startsWith("0")) {
      digits = "0" + digits;
    }
    return field.pad(prefix, digits, field.precision() < 0);
  }

  private static String floating(Field field, char letter, long bits) {
    String sign = field.sign(bits < 0);
    double magnitude = Math.abs(Double.longBitsToDouble(bits));
    if (!Double.isFinite(magnitude)) {
      return field.pad(sign, Double.isNaN(magnitude) ? "nan" : "inf", false);
    }
    var digits = new FloatDigits(magnitude, field.has('#'));
    int precision = field.precision() < 0 ? 6 : field.precision();
    return switch (letter) {
      case 'f' -> field.pad(sign, digits.fixed(precision), true);
      case 'e' -> field.pad(sign, digits.scientific(precision), true);
      case 'g' -> field.pad(sign, digits.general(precision), true);
      default -> field.pad(sign + "0x", digits.hexadecimal(field.precision()), true);
    };
  }

  private static String inCase(char letter, String text) {
    return Character.isUpperCase(letter) ? text.toUpperCase(Locale.ROOT) : text;
  }
}
