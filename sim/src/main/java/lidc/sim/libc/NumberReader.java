package lidc.sim.libc;

import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Type;

/** Reads one number as {@code strtol} or {@code strtod} does, but takes nothing from its source. */
final class NumberReader {
  private final CharacterSource source;
  private final int width;
  private int position;
  private int length;
  private boolean outOfRange;

  NumberReader(CharacterSource source) {
    this(source, Integer.MAX_VALUE);
  }

  /** Looks at no more than {@code width} characters. */
  NumberReader(CharacterSource source, int width) {
    this.source = source;
    this.width = width;
  }

  /** How many characters the number and the space before it took; 0 if there was none. */
  int length() {
    return length;
  }

  /** The same with an unfinished exponent or prefix, which {@code scanf} cannot give back. */
  int passed() {
    return length == 0 ? 0 : position;
  }

  boolean isOutOfRange() {
    return outOfRange;
  }

  long integer(int givenBase, boolean signed) {
    boolean negative = sign();
    int base = givenBase != 0 ? givenBase : peek() == '0' ? 8 : 10;
    if ((givenBase == 0 || givenBase == 16) && hexPrefix()) {
      base = 16;
    }
    long magnitude = 0;
    for (int digit = digit(base); digit >= 0; digit = digit(base)) {
      outOfRange |= Long.compareUnsigned(magnitude, Long.divideUnsigned(-1L - digit, base)) > 0;
      magnitude = magnitude * base + digit;
      length = ++position;
    }
    long bound = !signed ? -1 : negative ? Long.MIN_VALUE : Long.MAX_VALUE;
    outOfRange |= Long.compareUnsigned(magnitude, bound) > 0;
    if (outOfRange) {
      return bound;
    }
    return negative ? -magnitude : magnitude;
  }

  /** Gives the bits of the nearest value of a float type. */
  long floating(Type type) {
    boolean negative = sign();
    double magnitude;
    if (word("infinity") || word("inf")) {
      magnitude = Double.POSITIVE_INFINITY;
    } else if (word("nan")) {
      magnitude = Double.NaN;
      passPayload();
    } else {
      magnitude = finite(type);
    }
    long signBit = negative && length > 0 ? 1L << (type.width() - 1) : 0;
    return Arithmetic.fromDouble(type, magnitude) | signBit;
  }

  private void passPayload() {
    if (accept('(')) {
      while (digit(Character.MAX_RADIX) >= 0 || peek() == '_') {
        position++;
      }
      length = accept(')') ? position : length;
    }
    position = length;
  }

  private double finite(Type type) {
    boolean hex = hexPrefix();
    int base = hex ? 16 : 10;
    String digits = digits(base);
    String fraction = accept('.') ? digits(base) : "";
    if (digits.isEmpty() && fraction.isEmpty()) {
      return 0;
    }
    length = position;
    String mantissa = digits + "." + fraction;
    String text = hex ? "0x" + mantissa + "p" + exponent('p') : mantissa + "e" + exponent('e');
    boolean single = type.equals(Type.F32);
    double value = single ? Float.parseFloat(text) : Double.parseDouble(text);
    boolean tiny = value < (single ? Float.MIN_NORMAL : Double.MIN_NORMAL);
    outOfRange = Double.isInfinite(value) || (tiny && mantissa.chars().anyMatch(c -> c > '0'));
    return value;
  }

  private String exponent(char letter) {
    if (!accept(letter)) {
      return "0";
    }
    String sign = !accept('+') && accept('-') ? "-" : "";
    String digits = digits(10);
    if (digits.isEmpty()) {
      return "0";
    }
    length = position;
    return sign + digits;
  }

  /** Passes spaces and a sign, and says whether that was a minus. */
  private boolean sign() {
    while (Ctype.isSpace(peek())) {
      position++;
    }
    return !accept('+') && accept('-');
  }

  /** Passes {@code 0x}. If no digit follows, the number is its zero. */
  private boolean hexPrefix() {
    boolean found = word("0x");
    if (found) {
      length--;
    }
    return found;
  }

  private boolean word(String word) {
    int start = position;
    for (int i = 0; i < word.length(); i++) {
      if (!accept(word.charAt(i))) {
        position = start;
        return false;
      }
    }
    length = position;
    return true;
  }

  private String digits(int base) {
    var digits = new StringBuilder();
    for (; digit(base) >= 0; position++) {
      digits.append((char) peek());
    }
    return digits.toString();
  }

  private int digit(int base) {
    return peek() < 0 ? -1 : Character.digit(peek(), base);
  }

  private boolean accept(char lowerCase) {
    boolean found = Ctype.toLower(peek()) == lowerCase;
    if (found) {
      position++;
    }
    return found;
  }

  private int peek() {
    return position < width ? source.peek(position) : CharacterSource.END;
  }
}
