package lidc.sim.libc;

import java.util.function.IntPredicate;
import lidc.sim.cdfg.HostFunction;
import org.jspecify.annotations.Nullable;

/** {@code <ctype.h>}. A test that holds gives glibc's bit for its class. */
final class Ctype implements Header {
  @Override
  public @Nullable HostFunction find(String name) {
    return switch (name) {
      case "isupper" -> test(0x100, Ctype::isUpper);
      case "islower" -> test(0x200, Ctype::isLower);
      case "isalpha" -> test(0x400, Ctype::isLetter);
      // gcc expands this one itself, to a comparison.
      case "isdigit" -> test(1, Ctype::isDigit);
      case "isxdigit" -> test(0x1000, c -> isDigit(c) || (toLower(c) >= 'a' && toLower(c) <= 'f'));
      case "isspace" -> test(0x2000, Ctype::isSpace);
      case "isprint" -> test(0x4000, c -> c == ' ' || isGraphic(c));
      case "isgraph" -> test(0x8000, Ctype::isGraphic);
      case "isblank" -> test(1, c -> c == ' ' || c == '\t');
      case "iscntrl" -> test(2, c -> (c >= 0 && c < ' ') || c == 0x7f);
      case "ispunct" -> test(4, c -> isGraphic(c) && !isLetter(c) && !isDigit(c));
      case "isalnum" -> test(8, c -> isLetter(c) || isDigit(c));
      case "isascii" -> test(1, c -> c >= 0 && c <= 0x7f);
      case "tolower" -> call -> toLower(unsigned(call.intArgument(0)));
      case "toupper" -> call -> toUpper(unsigned(call.intArgument(0)));
      default -> null;
    };
  }

  static boolean isSpace(int c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
  }

  static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  static int toLower(int c) {
    return isUpper(c) ? c - 'A' + 'a' : c;
  }

  /** glibc's tables map a negative {@code char} to its byte, unless it is {@code EOF}. */
  private static int unsigned(int c) {
    return c >= Byte.MIN_VALUE && c < -1 ? c & 0xff : c;
  }

  private static int toUpper(int c) {
    return isLower(c) ? c - 'a' + 'A' : c;
  }

  private static boolean isUpper(int c) {
    return c >= 'A' && c <= 'Z';
  }

  private static boolean isLower(int c) {
    return c >= 'a' && c <= 'z';
  }

  private static boolean isLetter(int c) {
    return isUpper(c) || isLower(c);
  }

  private static boolean isGraphic(int c) {
    return c > ' ' && c < 0x7f;
  }

  private static HostFunction test(int bit, IntPredicate holds) {
    return call -> holds.test(call.intArgument(0)) ? bit : 0;
  }
}
