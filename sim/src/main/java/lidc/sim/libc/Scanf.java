package lidc.sim.libc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.ir.cdfg.Type;
import lidc.sim.cdfg.HostCall;

/** Reads the values of one call of {@code scanf}. */
final class Scanf {
  private static final Pattern CONVERSION =
      Pattern.compile(
          "%(?<skip>\\*?)(?<width>\\d{0,9})(?<length>hh|ll|[hlLqjzt]|)"
              + "(?<letter>[diouxXcspneEfFgGaA%]|\\[(?<not>\\^?+)(?<set>.[^]]*)])",
          Pattern.DOTALL);

  private final HostCall call;
  private final CharacterSource source;
  private final IntToLongFunction pointers;
  private int used;
  private int assigned;
  private int consumed;

  Scanf(HostCall call, CharacterSource source, IntToLongFunction pointers) {
    this.call = call;
    this.source = source;
    this.pointers = pointers;
  }

  /** Gives the number of values stored, or -1 if the input ended before the first. */
  int scan(String format) {
    Matcher conversion = CONVERSION.matcher(format);
    int position = 0;
    boolean matches = true;
    while (matches && position < format.length()) {
      if (conversion.region(position, format.length()).lookingAt()) {
        matches = convert(conversion);
        position = conversion.end();
      } else {
        matches = literal(format.charAt(position++));
      }
    }
    return !matches && assigned == 0 && source.peek(0) == CharacterSource.END ? -1 : assigned;
  }

  private boolean literal(char character) {
    if (Ctype.isSpace(character)) {
      skipSpace();
      return true;
    }
    return !take(1, c -> c == character).isEmpty();
  }

  private boolean convert(Matcher conversion) {
    char letter = conversion.group("letter").charAt(0);
    if (letter != 'c' && letter != '[' && letter != 'n') {
      skipSpace();
    }
    if (letter == '%') {
      return literal('%');
    }
    boolean stores = conversion.group("skip").isEmpty();
    long target = stores ? pointers.applyAsLong(used++) : 0;
    String length = conversion.group("length");
    if (letter == 'n') {
      if (stores) {
        call.store(target, Printf.integerType(length).bytes(), consumed);
      }
      return true;
    }
    int width = Integer.parseInt("0" + conversion.group("width"));
    if (width == 0) {
      width = letter == 'c' ? 1 : Integer.MAX_VALUE;
    }
    byte[] value =
        switch (letter) {
          case 'c' -> take(width, c -> true).getBytes(ISO_8859_1);
          case 's' -> terminated(take(width, c -> !Ctype.isSpace(c)));
          case '[' -> terminated(take(width, set(conversion)));
          default -> number(letter, length, width);
        };
    if (value.length > 0 && stores) {
      boolean wide = length.equals("l") && "cs[".indexOf(letter) >= 0;
      call.write(target, wide ? widened(value) : value);
      assigned++;
    }
    return value.length > 0;
  }

  /** The bytes of a number, or none if the input has no number here. */
  private byte[] number(char letter, String length, int width) {
    var reader = new NumberReader(source, width);
    Type type = letter == 'p' ? Type.I64 : Printf.integerType(length);
    long bits =
        switch (letter) {
          case 'd' -> reader.integer(10, true);
          case 'i' -> reader.integer(0, true);
          case 'u' -> reader.integer(10, false);
          case 'o' -> reader.integer(8, false);
          case 'x', 'X', 'p' -> reader.integer(16, false);
          default -> reader.floating(length.isEmpty() ? Type.F32 : Type.F64);
        };
    source.skip(reader.passed());
    consumed += reader.passed();
    byte[] bytes =
        ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN).putLong(bits).array();
    return Arrays.copyOf(bytes, reader.length() == 0 ? 0 : type.bytes());
  }

  private static byte[] widened(byte[] characters) {
    byte[] wide = new byte[characters.length * Integer.BYTES];
    for (int i = 0; i < characters.length; i++) {
      wide[i * Integer.BYTES] = characters[i];
    }
    return wide;
  }

  private static byte[] terminated(String text) {
    return (text.isEmpty() ? "" : text + '\0').getBytes(ISO_8859_1);
  }

  private static IntPredicate set(Matcher conversion) {
    String set = conversion.group("set");
    var members = new BitSet();
    for (int i = 0; i < set.length(); i++) {
      boolean inner = i > 0 && i + 1 < set.length();
      if (inner && set.charAt(i) == '-' && set.charAt(i - 1) <= set.charAt(i + 1)) {
        members.set(set.charAt(i - 1), set.charAt(i + 1));
      } else {
        members.set(set.charAt(i));
      }
    }
    boolean wanted = conversion.group("not").isEmpty();
    return c -> members.get(c) == wanted;
  }

  private void skipSpace() {
    take(Integer.MAX_VALUE, Ctype::isSpace);
  }

  private String take(int most, IntPredicate wanted) {
    var text = new StringBuilder();
    while (text.length() < most) {
      int next = source.peek(0);
      if (next == CharacterSource.END || !wanted.test(next)) {
        break;
      }
      text.append((char) next);
      source.skip(1);
      consumed++;
    }
    return text.toString();
  }
}
