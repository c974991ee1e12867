package lidc.frontend.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.BufferedTokenStream;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.Token;

/**
 * The parser's input. A name is classed as a typedef name or an identifier each time the parser
 * looks at it, so a class is never older than the last declaration, and prediction needs no
 * predicates.
 */
final class NameStream extends BufferedTokenStream {
  private static final Set<String> BEFORE_TYPE =
      Set.of(";", "{", "}", "typedef", "extern", "static", "inline", "const", "volatile");
  private static final Set<String> OWNERS_OF_PARENTHESES =
      Set.of("if", "else", "while", "switch", ")");

  private final List<CToken> all;
  private final Deque<Map<String, Boolean>> scopes = new ArrayDeque<>();

  NameStream(List<CToken> all) {
    super(new ListTokenSource(all));
    this.all = all;
    openScope();
    fill();
  }

  void openScope() {
    scopes.push(new HashMap<>());
  }

  void closeScope() {
    scopes.pop();
  }

  void declare(String name, boolean typedef) {
    scopes.element().put(name, typedef);
  }

  /** The token at an index; the end of the input beyond it. */
  CToken token(int index) {
    return all.get(Math.min(index, all.size() - 1));
  }

  @Override
  public Token LT(int distance) {
    Token token = super.LT(distance);
    if (distance > 0 && token instanceof CToken name && name.isName()) {
      name.setType(isTypeName(name) ? CParser.TYPE_NAME : CParser.IDENTIFIER);
    }
    return token;
  }

  private boolean isTypeName(CToken name) {
    for (Map<String, Boolean> scope : scopes) {
      Boolean typedef = scope.get(name.getText());
      if (typedef != null) {
        return typedef;
      }
    }
    return standsAsType(name.getTokenIndex());
  }

  /**
   * Whether an undeclared name can only be meant as a type. It is then parsed as one, and reported
   * as an unknown type name rather than as a syntax error.
   */
  private boolean standsAsType(int index) {
    String before = index == 0 ? ";" : token(index - 1).getText();
    boolean inList = before.equals("(") || before.equals(",");
    if (!inList && !BEFORE_TYPE.contains(before)) {
      return false;
    }
    int next = index + 1;
    while (token(next).getText().equals("*")) {
      next++;
    }
    CToken after = token(next);
    if (next == index + 1) {
      return after.isName() || (before.equals("(") && isCastAround(index));
    }
    if (after.isName()) {
      return !inList || scopes.size() == 1 || !isDeclared(after);
    }
    return Set.of(")", ",", "const", "restrict").contains(after.getText());
  }

  /** Whether a name after '(' is the type of a cast, as in {@code = (name) x}. */
  private boolean isCastAround(int index) {
    CToken outside = token(Math.max(index - 2, 0));
    CToken operand = token(index + 2);
    return token(index + 1).getText().equals(")")
        && !outside.isName()
        && !OWNERS_OF_PARENTHESES.contains(outside.getText())
        && (operand.isName() || operand.getType() == CParser.NUMBER);
  }

  private boolean isDeclared(CToken name) {
    return scopes.stream().anyMatch(scope -> scope.containsKey(name.getText()));
  }
}
