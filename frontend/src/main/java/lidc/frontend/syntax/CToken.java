package lidc.frontend.syntax;

import lidc.ir.source.Location;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;

/** A token as the parser sees it. Every token in a parse tree is one of these. */
public final class CToken extends CommonToken {
  private static final long serialVersionUID = 1L;

  private final transient Location location;

  CToken(int type, String text, Location location) {
    super(type, text);
    this.location = location;
  }

  public static Location at(Token token) {
    return ((CToken) token).location;
  }

  public static Location at(ParserRuleContext node) {
    return at(node.getStart());
  }

  boolean isName() {
    return type == CParser.IDENTIFIER || type == CParser.TYPE_NAME;
  }

  /** The place just after the token. */
  Location end() {
    return new Location(
        location.file(), location.line(), location.column() + text.length(), location.text());
  }
}
