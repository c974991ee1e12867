package lidc.sim.libc;

import java.util.function.IntToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.cdfg.Type;
import lidc.ir.format.Conversion;
import lidc.sim.cdfg.HostCall;

/** Formats the values of one call of {@code printf}. */
final class Printf {
  private static final Pattern CONVERSION =
      Pattern.compile(
          "%(?:(?<position>[1-9]\\d{0,3})\\$)?"
              + Conversion.MODIFIERS
              + "(?<letter>[diouxXcspneEfFgGaA%])");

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
    return Type.integer(Conversion.integerBits(length));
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

  private String convert(Matcher match) {
    Conversion written = Conversion.of(match);
    if (written.letter() == '%') {
      return "%";
    }
    Conversion conversion = written.given(this::nextAmount, this::nextAmount);
    if (conversion.isTooWide()) {
      throw call.fault("a field is wider than " + Conversion.WIDEST_FIELD + " characters");
    }
    String position = match.group("position");
    long value = values.applyAsLong(position == null ? used++ : Integer.parseInt(position) - 1);
    return switch (conversion.letter()) {
      case 's' ->
          conversion.pad(
              conversion.length().equals("l") && value != 0
                  ? wideString(value, conversion.precision())
                  : string(value, conversion.precision()));
      case 'n' -> {
        call.store(value, integerType(conversion.length()).bytes(), text.length());
        yield "";
      }
      default -> conversion.show(value);
    };
  }

  private int nextAmount() {
    return (int) values.applyAsLong(used++);
  }

  private String wideString(long pointer, int precision) {
    var narrow = new StringBuilder();
    while (precision < 0 || narrow.length() < precision) {
      int character = call.wideCharacter(pointer + (long) Integer.BYTES * narrow.length());
      if (character == 0) {
        break;
      }
      if (character < 0 || character > Byte.MAX_VALUE) {
        throw call.fault("the \"C\" locale cannot print a wide character outside ASCII");
      }
      narrow.append((char) character);
    }
    return narrow.toString();
  }

  private String string(long pointer, int precision) {
    String nothing = "(null)";
    if (pointer == 0) {
      return precision < 0 || precision >= nothing.length() ? nothing : "";
    }
    return call.string(pointer, precision);
  }
}
