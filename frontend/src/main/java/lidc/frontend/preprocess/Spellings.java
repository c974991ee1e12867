package lidc.frontend.preprocess;

import java.util.List;
import lidc.frontend.preprocess.Token.Kind;
import org.jspecify.annotations.Nullable;

/** Turns tokens into text, and text into string literals and back. Each char is one byte. */
final class Spellings {
  private Spellings() {}

  /** The tokens side by side, with one space wherever there was any. */
  static String join(List<Token> tokens) {
    return join(tokens, false);
  }

  /** The string literal that {@code #} makes of an argument. */
  static String stringize(List<Token> tokens) {
    return '"' + join(tokens, true) + '"';
  }

  static String quote(String bytes) {
    return '"' + escape(bytes) + '"';
  }

  /** A literal without its prefix and quotes, and with {@code \"} and {@code \\} undone. */
  static String unquote(Token literal) {
    String bytes = literal.spelling();
    return bytes
        .substring(bytes.indexOf('"') + 1, bytes.length() - 1)
        .replaceAll("\\\\([\"\\\\])", "$1");
  }

  /** The string in {@code ( "string" )}, or null if the tokens are anything else. */
  static @Nullable String parenthesizedString(List<Token> tokens) {
    boolean matches =
        tokens.size() == 3
            && tokens.get(0).is("(")
            && tokens.get(1).kind() == Kind.STRING
            && tokens.get(2).is(")");
    return matches ? unquote(tokens.get(1)) : null;
  }

  private static String join(List<Token> tokens, boolean escaped) {
    var text = new StringBuilder();
    for (Token token : tokens) {
      if (token.spaced() && !text.isEmpty()) {
        text.append(' ');
      }
      text.append(escaped && token.isLiteral() ? escape(token.bytes()) : token.bytes());
    }
    return text.toString();
  }

  private static String escape(String bytes) {
    return bytes.replace("\\", "\\\\").replace("\"", "\\\"");
  }
}
