package lidc.frontend.preprocess;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.frontend.preprocess.Token.Kind;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;

/**
 * One use of a macro: its body with the arguments put in, and {@code #} and {@code ##} applied.
 * Tokens of the body move to the place of the use; those of an argument stay where they are.
 */
final class Substitution {
  private final Macro macro;
  private final Token use;
  private final List<List<Piece>> arguments;
  private final Expander expander;
  private final Limits limits;
  private final Diagnostics diagnostics;
  private final Map<Integer, List<Piece>> expanded = new HashMap<>();
  private final List<Piece> result = new ArrayList<>();

  /** Whether an operand that came to nothing has left its white space to the next token. */
  private boolean spaceOwed;

  Substitution(
      Macro macro,
      Token use,
      List<List<Piece>> arguments,
      Expander expander,
      Limits limits,
      Diagnostics diagnostics) {
    this.macro = macro;
    this.use = use;
    this.arguments = arguments;
    this.expander = expander;
    this.limits = limits;
    this.diagnostics = diagnostics;
  }

  List<Piece> replacement() {
    List<Token> body = macro.body();
    int chainStart = 0;
    for (int i = 0; i < body.size(); i++) {
      Token token = body.get(i);
      limits.count(token, use.location());
      if (token.is("##")) {
        continue;
      }
      boolean afterPaste = isPaste(i - 1);
      if (!afterPaste) {
        chainStart = result.size();
        spaceOwed |= i > 0 && token.spaced();
      }
      if (afterPaste && macro.isRest(token) && body.get(i - 2).is(",")) {
        appendAfterComma(macro.parameterOf(token));
      } else if (macro.functionLike() && token.is("#")) {
        append(List.of(stringized(body.get(++i))), result.size() > chainStart);
      } else {
        append(operand(token, afterPaste || isPaste(i + 1)), result.size() > chainStart);
      }
    }
    return result;
  }

  private boolean isPaste(int index) {
    return index >= 0 && index < macro.body().size() && macro.body().get(index).is("##");
  }

  private List<Piece> written(int parameter) {
    return parameter < arguments.size() ? arguments.get(parameter) : List.of();
  }

  private List<Piece> operand(Token token, boolean pasted) {
    int parameter = macro.parameterOf(token);
    if (parameter < 0) {
      return List.of(Piece.of(token.placed(use.location(), spaceOwed)));
    }
    List<Piece> pieces =
        pasted
            ? written(parameter)
            : expanded.computeIfAbsent(parameter, p -> expander.over(written(p)).rest());
    pieces.forEach(piece -> limits.count(piece.token(), use.location()));
    return pieces;
  }

  private Piece stringized(Token parameter) {
    List<Token> tokens = operand(parameter, true).stream().map(Piece::token).toList();
    String bytes = Spellings.stringize(tokens);
    limits.countCharacters(bytes.length(), use.location());
    return Piece.of(Lexer.token(Lexer.kindOf(bytes), bytes, use.location(), spaceOwed));
  }

  /**
   * GNU's {@code , ## __VA_ARGS__} drops the comma if the rest was left out, and pastes nothing.
   */
  private void appendAfterComma(int rest) {
    if (rest >= arguments.size() || (rest == 0 && written(rest).isEmpty())) {
      result.remove(result.size() - 1);
    }
    for (Piece piece : written(rest)) {
      limits.count(piece.token(), use.location());
      result.add(piece);
    }
  }

  private void append(List<Piece> pieces, boolean paste) {
    if (pieces.isEmpty()) {
      return;
    }
    if (paste) {
      paste(result.remove(result.size() - 1).token(), pieces.get(0).token());
    } else {
      result.add(pieces.get(0).spaced(spaceOwed));
    }
    spaceOwed = false;
    result.addAll(pieces.subList(1, pieces.size()));
  }

  private void paste(Token left, Token right) {
    String bytes = left.bytes() + right.bytes();
    limits.countCharacters(bytes.length(), use.location());
    Kind kind = Lexer.kindOf(bytes);
    if (kind == Kind.OTHER) {
      String operands = "'" + left.spelling() + "' and '" + right.spelling() + "'";
      diagnostics.report(
          Diagnostic.error(use.location(), "pasting " + operands + " does not give a valid token")
              .withNote(macro.name().location(), "the macro is defined here"));
      result.add(Piece.of(left));
    } else {
      result.add(Piece.of(Lexer.token(kind, bytes, left.location(), left.spaced())));
    }
  }
}
