package lidc.frontend.preprocess;

import java.util.ArrayList;
import java.util.List;
import lidc.frontend.preprocess.Token.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates the expression of one {@code #if}, by precedence climbing. An operand that is not
 * {@code live} is parsed, and gives its type, but may divide by zero.
 */
final class Condition {
  /** Answers {@code __has_include}, given the tokens between its parentheses. */
  interface HeaderProbe {
    boolean exists(Token operator, List<Token> name) throws MalformedDirectiveException;
  }

  private final Expander tokens;
  private final MacroTable macros;
  private final HeaderProbe headers;
  private final Limits limits;
  private Token previous;
  private @Nullable Token current;
  private int depth;

  Condition(
      Token directive, Expander tokens, MacroTable macros, HeaderProbe headers, Limits limits) {
    this.previous = directive;
    this.tokens = tokens;
    this.macros = macros;
    this.headers = headers;
    this.limits = limits;
  }

  boolean holds() throws MalformedDirectiveException {
    current = tokens.next();
    MaxInteger value = sequence(true);
    if (current != null) {
      throw new MalformedDirectiveException(
          current, "expected an operator before '" + current.spelling() + "' in the condition");
    }
    return value.isTrue();
  }

  private MaxInteger sequence(boolean live) throws MalformedDirectiveException {
    MaxInteger value = conditional(live);
    while (accept(",")) {
      value = conditional(live);
    }
    return value;
  }

  private MaxInteger conditional(boolean live) throws MalformedDirectiveException {
    MaxInteger test = binary(1, live);
    if (!accept("?")) {
      return test;
    }
    descend();
    MaxInteger first = sequence(live && test.isTrue());
    expect(":");
    MaxInteger second = conditional(live && !test.isTrue());
    depth--;
    MaxInteger chosen = test.isTrue() ? first : second;
    return new MaxInteger(chosen.bits(), first.unsigned() || second.unsigned());
  }

  private MaxInteger binary(int lowest, boolean live) throws MalformedDirectiveException {
    MaxInteger left = unary(live);
    while (current != null && Precedence.of(current.spelling()) >= lowest) {
      Token operator = current;
      advance();
      boolean decided = left.isTrue() ? operator.is("||") : operator.is("&&");
      MaxInteger right = binary(Precedence.of(operator.spelling()) + 1, live && !decided);
      if (live && !right.isTrue() && (operator.is("/") || operator.is("%"))) {
        throw new MalformedDirectiveException(operator, "division by zero in the condition");
      }
      left = left.apply(operator.spelling(), right);
    }
    return left;
  }

  private MaxInteger unary(boolean live) throws MalformedDirectiveException {
    descend();
    MaxInteger value;
    if (accept("(")) {
      value = sequence(live);
      expect(")");
    } else if (accept("!")) {
      value = MaxInteger.of(!unary(live).isTrue());
    } else if (accept("-")) {
      value = MaxInteger.of(false).apply("-", unary(live));
    } else if (accept("~")) {
      value = new MaxInteger(-1, false).apply("^", unary(live));
    } else {
      value = accept("+") ? unary(live) : primary();
    }
    depth--;
    return value;
  }

  private MaxInteger primary() throws MalformedDirectiveException {
    Token token = current;
    if (token == null) {
      throw new MalformedDirectiveException(
          previous, "expected a value after '" + previous.spelling() + "'");
    }
    MaxInteger value =
        switch (token.kind()) {
          case NUMBER -> MaxInteger.ofNumber(token);
          case CHARACTER -> MaxInteger.ofCharacter(token);
          case IDENTIFIER ->
              MaxInteger.of(
                  (token.isName("defined") && defined(token))
                      || (token.isName("__has_include") && hasInclude(token)));
          default ->
              throw new MalformedDirectiveException(
                  token, "expected a value before '" + token.spelling() + "' in the condition");
        };
    advance();
    return value;
  }

  private boolean defined(Token operator) throws MalformedDirectiveException {
    Token name = tokens.nextUnexpanded();
    if (name != null && name.is("(")) {
      List<Token> inside = untilClosingParenthesis(operator);
      name = inside.size() == 1 ? inside.get(0) : null;
    }
    if (name == null || name.kind() != Kind.IDENTIFIER) {
      throw new MalformedDirectiveException(operator, "'defined' needs the name of one macro");
    }
    return macros.isDefined(name.spelling());
  }

  private boolean hasInclude(Token operator) throws MalformedDirectiveException {
    Token open = tokens.nextUnexpanded();
    if (open == null || !open.is("(")) {
      throw new MalformedDirectiveException(operator, "expected '(' after '__has_include'");
    }
    return headers.exists(operator, untilClosingParenthesis(operator));
  }

  private List<Token> untilClosingParenthesis(Token operator) throws MalformedDirectiveException {
    var inside = new ArrayList<Token>();
    int open = 1;
    for (Token token = tokens.nextUnexpanded(); token != null; token = tokens.nextUnexpanded()) {
      open += token.is("(") ? 1 : 0;
      if (token.is(")") && --open == 0) {
        return inside;
      }
      inside.add(token);
    }
    throw new MalformedDirectiveException(
        operator, "missing ')' after '" + operator.spelling() + "'");
  }

  private void descend() {
    limits.checkNesting(++depth, previous.location(), "the operators of the condition");
  }

  private void advance() {
    previous = current == null ? previous : current;
    current = tokens.next();
  }

  private boolean accept(String punctuator) {
    boolean found = current != null && current.is(punctuator);
    if (found) {
      advance();
    }
    return found;
  }

  private void expect(String punctuator) throws MalformedDirectiveException {
    if (!accept(punctuator)) {
      throw new MalformedDirectiveException(
          current == null ? previous : current, "expected '" + punctuator + "' in the condition");
    }
  }
}
