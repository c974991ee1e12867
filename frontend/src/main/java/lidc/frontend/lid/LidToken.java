package lidc.frontend.lid;

import lidc.ir.source.Location;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;

/** A token that knows its source line. Every token of a parse tree is one. */
final class LidToken extends CommonToken {
  private static final long serialVersionUID = 1L;

  private final String file;
  private final String lineText;

  LidToken(Token token, String file, String lineText) {
    super(token);
    this.file = file;
    this.lineText = lineText;
  }

  static Location at(Token token) {
    return ((LidToken) token).location(0);
  }

  static Location at(ParserRuleContext syntax) {
    return at(syntax.getStart());
  }

  static Location after(Token token) {
    return ((LidToken) token).location(token.getText().length());
  }

  /** A string's contents. There are no escapes. */
  static String unquoted(Token string) {
    return string.getText().substring(1, string.getText().length() - 1);
  }

  private Location location(int offset) {
    return new Location(file, getLine(), getCharPositionInLine() + 1 + offset, lineText);
  }
}
