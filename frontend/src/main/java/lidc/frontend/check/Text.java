package lidc.frontend.check;

import static lidc.frontend.syntax.CToken.at;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import lidc.frontend.syntax.CParser.StringsContext;
import lidc.frontend.text.TextFile;
import lidc.frontend.tree.Expr;
import lidc.frontend.tree.Image;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.IntegerType;
import lidc.ir.source.Location;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;

/**
 * The characters of a string literal, without the closing zero. Narrow strings are UTF-8, {@code u}
 * strings UTF-16, and {@code L} and {@code U} strings UTF-32.
 */
record Text(IntegerType element, IntBuffer units) {
  private static final String ESCAPES = "abefnrtvE";
  private static final String ESCAPED = "\007\b\033\f\n\r\t\013\033";

  static Text of(String plain) {
    int[] bytes = TextFile.encode(plain).chars().toArray();
    return new Text(IntegerType.CHAR, IntBuffer.wrap(bytes));
  }

  /** Joins adjacent literals. */
  static Text of(StringsContext node) {
    IntegerType element = IntegerType.CHAR;
    List<Token> tokens = node.STRING().stream().map(TerminalNode::getSymbol).toList();
    for (Token token : tokens) {
      IntegerType own = elementOf(token);
      if (!own.equals(IntegerType.CHAR)) {
        if (!element.equals(IntegerType.CHAR) && !element.equals(own)) {
          throw new Rejection(at(token), "cannot join string literals with different prefixes");
        }
        element = own;
      }
    }
    IntStream.Builder units = IntStream.builder();
    for (Token token : tokens) {
      decode(token, element, units);
    }
    return new Text(element, IntBuffer.wrap(units.build().toArray()));
  }

  /** The value of a character constant. Several characters fill an {@code int}, as in gcc. */
  static Expr.Literal character(Token token) {
    IntegerType element = elementOf(token);
    IntStream.Builder decoded = IntStream.builder();
    decode(token, element, decoded);
    int[] units = decoded.build().toArray();
    if (units.length == 0) {
      throw new Rejection(at(token), "empty character constant");
    }
    if (!element.equals(IntegerType.CHAR)) {
      return new Expr.Literal(element, units[units.length - 1]);
    }
    int value = Arrays.stream(units).reduce(0, (high, low) -> high << Byte.SIZE | (low & 0xff));
    return new Expr.Literal(IntegerType.INT, units.length == 1 ? (byte) value : value);
  }

  int length() {
    return units.capacity();
  }

  ArrayType type() {
    return new ArrayType(element, length() + 1L);
  }

  Image image() {
    var bytes = ByteBuffer.allocate((int) type().size()).order(ByteOrder.LITTLE_ENDIAN);
    for (int unit : units.array()) {
      switch (element.width()) {
        case Byte.SIZE -> bytes.put((byte) unit);
        case Short.SIZE -> bytes.putShort((short) unit);
        default -> bytes.putInt(unit);
      }
    }
    return new Image(bytes, List.of(), type().size());
  }

  private static IntegerType elementOf(Token token) {
    String text = token.getText();
    return switch (text.charAt(0)) {
      case 'L' -> IntegerType.INT;
      case 'U' -> IntegerType.UNSIGNED;
      case 'u' -> text.charAt(1) == '8' ? IntegerType.CHAR : IntegerType.UNSIGNED_SHORT;
      default -> IntegerType.CHAR;
    };
  }

  private static void decode(Token token, IntegerType element, IntStream.Builder units) {
    String spelling = token.getText();
    int last = spelling.length() - 1;
    String body = spelling.substring(spelling.indexOf(spelling.charAt(last)) + 1, last);
    int next = 0;
    while (next < body.length()) {
      int backslash = body.indexOf('\\', next);
      String bytes = body.substring(next, backslash < 0 ? body.length() : backslash);
      if (element.equals(IntegerType.CHAR)) {
        bytes.chars().forEach(units);
      } else {
        encode(TextFile.decode(bytes), element, units);
      }
      next = backslash < 0 ? body.length() : escape(body, backslash + 1, element, units, at(token));
    }
  }

  /** Decodes the escape sequence after a backslash, and returns the index after it. */
  private static int escape(
      String body, int start, IntegerType element, IntStream.Builder units, Location at) {
    char letter = body.charAt(start);
    boolean octal = letter >= '0' && letter <= '7';
    if (!octal && "xuU".indexOf(letter) < 0) {
      int known = ESCAPES.indexOf(letter);
      units.add(known < 0 ? letter : ESCAPED.charAt(known));
      return start + 1;
    }
    int radix = octal ? 8 : 16;
    int first = octal ? start : start + 1;
    int most = octal ? 3 : letter == 'u' ? 4 : letter == 'U' ? 8 : body.length();
    int end = first;
    int value = 0;
    while (end < Math.min(body.length(), first + most)
        && Character.digit(body.charAt(end), radix) >= 0) {
      value = value * radix + Character.digit(body.charAt(end++), radix);
    }
    boolean universal = letter == 'u' || letter == 'U';
    if (end == first || (universal && (end - first < most || !Character.isValidCodePoint(value)))) {
      throw new Rejection(at, "invalid escape sequence '\\" + body.substring(start, end) + "'");
    }
    if (universal) {
      encode(Character.toString(value), element, units);
    } else {
      units.add(value);
    }
    return end;
  }

  private static void encode(String characters, IntegerType element, IntStream.Builder units) {
    switch (element.width()) {
      case Byte.SIZE -> TextFile.encode(characters).chars().forEach(units);
      case Short.SIZE -> characters.chars().forEach(units);
      default -> characters.codePoints().forEach(units);
    }
  }
}
