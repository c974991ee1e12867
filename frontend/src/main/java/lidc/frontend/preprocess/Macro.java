package lidc.frontend.preprocess;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.frontend.preprocess.Token.Kind;

/**
 * A well-formed definition: {@code ##} has two operands, and {@code #} a parameter.
 *
 * @param parameters the position of each parameter; that of a variadic macro's rest is the last
 */
record Macro(
    Token name,
    boolean functionLike,
    Map<String, Integer> parameters,
    boolean variadic,
    List<Token> body) {

  /** Parses what follows {@code #define}, which starts with an identifier. */
  static Macro parse(List<Token> line) throws MalformedDirectiveException {
    boolean functionLike = line.size() > 1 && line.get(1).is("(") && !line.get(1).spaced();
    var parameters = new HashMap<String, Integer>();
    int start = functionLike ? parseParameters(line, parameters) : 1;
    boolean variadic = functionLike && line.get(start - 2).is("...");
    var body = List.copyOf(line.subList(start, line.size()));
    var macro = new Macro(line.get(0), functionLike, parameters, variadic, body);
    macro.checkOperators();
    return macro;
  }

  /** The position of the parameter that {@code token} names, or -1. */
  int parameterOf(Token token) {
    return token.kind() == Kind.IDENTIFIER ? parameters.getOrDefault(token.spelling(), -1) : -1;
  }

  boolean isRest(Token token) {
    return variadic && parameterOf(token) == parameters.size() - 1;
  }

  boolean meansTheSameAs(Macro other) {
    return functionLike == other.functionLike
        && variadic == other.variadic
        && parameters.equals(other.parameters)
        && Spellings.join(body).equals(Spellings.join(other.body));
  }

  /** Returns the index after the closing parenthesis. */
  private static int parseParameters(List<Token> line, Map<String, Integer> parameters)
      throws MalformedDirectiveException {
    int i = 2;
    if (inParameters(line, i).is(")")) {
      return i + 1;
    }
    while (true) {
      Token token = inParameters(line, i++);
      boolean rest = token.is("...");
      if (!rest && token.kind() != Kind.IDENTIFIER) {
        throw new MalformedDirectiveException(
            token, "expected a parameter name, found '" + token.spelling() + "'");
      }
      String name = rest ? "__VA_ARGS__" : token.spelling();
      if (parameters.putIfAbsent(name, parameters.size()) != null) {
        throw new MalformedDirectiveException(token, "duplicate macro parameter '" + name + "'");
      }
      if (!rest && inParameters(line, i).is("...")) {
        rest = true;
        i++;
      }
      Token separator = inParameters(line, i++);
      if (separator.is(")")) {
        return i;
      }
      if (rest || !separator.is(",")) {
        throw new MalformedDirectiveException(
            separator, rest ? "expected ')' after '...'" : "expected ',' or ')' after a parameter");
      }
    }
  }

  private static Token inParameters(List<Token> line, int index)
      throws MalformedDirectiveException {
    if (index >= line.size()) {
      throw new MalformedDirectiveException(line.get(1), "missing ')' in macro parameter list");
    }
    return line.get(index);
  }

  private void checkOperators() throws MalformedDirectiveException {
    for (int i = 0; i < body.size(); i++) {
      Token token = body.get(i);
      boolean last = i == body.size() - 1;
      if (token.is("##") && (i == 0 || last)) {
        throw new MalformedDirectiveException(token, "'##' cannot stand at either end of a macro");
      }
      if (functionLike && token.is("#") && (last || parameterOf(body.get(i + 1)) < 0)) {
        throw new MalformedDirectiveException(token, "'#' is not followed by a macro parameter");
      }
    }
  }
}
