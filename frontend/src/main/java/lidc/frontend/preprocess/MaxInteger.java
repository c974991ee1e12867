package lidc.frontend.preprocess;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lidc.frontend.text.TextFile;

/** A value in {@code #if}: an {@code intmax_t} or a {@code uintmax_t}, both of 64 bits. */
record MaxInteger(long bits, boolean unsigned) {
  private static final Pattern NUMBER =
      Pattern.compile(
          "(?:0[xX](\\p{XDigit}+)|0[bB]([01]+)|(0[0-7]*)|([1-9][0-9]*))"
              + "([uU](?:ll|LL|[lL])?|(?:ll|LL|[lL])[uU]?)?");
  private static final List<Integer> RADIX_OF_GROUP = List.of(16, 2, 8, 10);
  private static final int SUFFIX_GROUP = 5;
  private static final Pattern CHARACTER =
      Pattern.compile(
          "\\\\([0-7]{1,3})|\\\\(?:x0*(\\p{XDigit}{1,8})|[uU](\\p{XDigit}{4,8}))|\\\\(.)|.",
          Pattern.DOTALL);
  private static final String ESCAPES = "abefnrtv";
  private static final String ESCAPED = "\007\b\033\f\n\r\t\013";

  static MaxInteger of(boolean truth) {
    return new MaxInteger(truth ? 1 : 0, false);
  }

  static MaxInteger ofNumber(Token token) throws MalformedDirectiveException {
    Matcher matcher = NUMBER.matcher(token.spelling());
    if (!matcher.matches()) {
      throw new MalformedDirectiveException(
          token, "'" + token.spelling() + "' is not an integer constant");
    }
    int group = 1;
    while (matcher.group(group) == null) {
      group++;
    }
    try {
      long bits = Long.parseUnsignedLong(matcher.group(group), RADIX_OF_GROUP.get(group - 1));
      String suffix = matcher.group(SUFFIX_GROUP);
      boolean marked = suffix != null && (suffix.contains("u") || suffix.contains("U"));
      return new MaxInteger(bits, marked || bits < 0);
    } catch (NumberFormatException e) {
      throw new MalformedDirectiveException(token, "integer constant does not fit in 64 bits");
    }
  }

  static MaxInteger ofCharacter(Token token) throws MalformedDirectiveException {
    String spelling = token.spelling();
    char prefix = spelling.charAt(0);
    boolean wide = prefix != '\'';
    String body = spelling.substring(wide ? 2 : 1, spelling.length() - 1);
    if (body.isEmpty()) {
      throw new MalformedDirectiveException(token, "empty character constant");
    }
    Matcher matcher = CHARACTER.matcher(wide ? TextFile.decode(body) : body);
    int value = 0;
    int count = 0;
    for (; matcher.find(); count++) {
      value = wide ? code(matcher) : (value << 8) | (code(matcher) & 0xff);
    }
    if (prefix == 'u' || prefix == 'U') {
      return new MaxInteger(Integer.toUnsignedLong(value), true);
    }
    return new MaxInteger(!wide && count == 1 ? (byte) value : value, false);
  }

  private static int code(Matcher character) {
    if (character.group(1) != null) {
      return Integer.parseInt(character.group(1), 8);
    }
    String hex = character.group(2) != null ? character.group(2) : character.group(3);
    if (hex != null) {
      return Integer.parseUnsignedInt(hex, 16);
    }
    if (character.group(4) == null) {
      return character.group().codePointAt(0);
    }
    int escape = ESCAPES.indexOf(character.group(4));
    return escape < 0 ? character.group(4).codePointAt(0) : ESCAPED.charAt(escape);
  }

  boolean isTrue() {
    return bits != 0;
  }

  /** Applies a binary operator. A division by zero gives 0: the caller knows if it counts. */
  MaxInteger apply(String operator, MaxInteger right) {
    boolean either = unsigned || right.unsigned;
    int order = either ? Long.compareUnsigned(bits, right.bits) : Long.compare(bits, right.bits);
    return switch (operator) {
      case "||" -> of(isTrue() || right.isTrue());
      case "&&" -> of(isTrue() && right.isTrue());
      case "==" -> of(order == 0);
      case "!=" -> of(order != 0);
      case "<" -> of(order < 0);
      case ">" -> of(order > 0);
      case "<=" -> of(order <= 0);
      case ">=" -> of(order >= 0);
      case "<<", ">>" -> new MaxInteger(shifted(operator.equals("<<"), right), unsigned);
      default -> new MaxInteger(arithmetic(operator, right.bits, either), either);
    };
  }

  private long arithmetic(String operator, long right, boolean asUnsigned) {
    if (right == 0 && (operator.equals("/") || operator.equals("%"))) {
      return 0;
    }
    return switch (operator) {
      case "|" -> bits | right;
      case "^" -> bits ^ right;
      case "&" -> bits & right;
      case "+" -> bits + right;
      case "-" -> bits - right;
      case "*" -> bits * right;
      case "/" -> asUnsigned ? Long.divideUnsigned(bits, right) : bits / right;
      case "%" -> asUnsigned ? Long.remainderUnsigned(bits, right) : bits % right;
      default -> throw new IllegalArgumentException(operator);
    };
  }

  /** As in gcc, a negative count shifts the other way, and a long one shifts everything out. */
  private long shifted(boolean left, MaxInteger count) {
    boolean reversed = !count.unsigned && count.bits < 0;
    long places = reversed ? -count.bits : count.bits;
    boolean allOut = Long.compareUnsigned(places, Long.SIZE) >= 0;
    if (left != reversed) {
      return allOut ? 0 : bits << places;
    }
    if (unsigned) {
      return allOut ? 0 : bits >>> places;
    }
    return bits >> (allOut ? Long.SIZE - 1 : places);
  }
}
