package lidc.frontend.syntax;

import java.util.Set;
import lidc.frontend.syntax.CParser.BlockItemContext;
import lidc.frontend.syntax.CParser.ExternalContext;
import lidc.ir.source.Diagnostics;
import org.antlr.v4.runtime.DefaultErrorStrategy;
import org.antlr.v4.runtime.InputMismatchException;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;

/**
 * Reports a syntax error once, gives up the statement or declaration that holds it, and goes on
 * after that. No token is ever guessed, so one mistake gives one message.
 */
final class Recovery extends DefaultErrorStrategy {
  /** What shows that a statement or declaration goes on after a closing brace. */
  private static final Set<String> CONTINUATIONS = Set.of(";", ",", ")", "else", "while");

  private final NameStream input;
  private final Diagnostics diagnostics;
  private final boolean bracesMatch;
  private int errors;

  /** A declarator is followed by something that could start a function's body, but is none. */
  static final class MissingSemicolonException extends InputMismatchException {
    private static final long serialVersionUID = 1L;

    MissingSemicolonException(Parser parser) {
      super(parser);
    }
  }

  Recovery(NameStream input, Diagnostics diagnostics) {
    this.input = input;
    this.diagnostics = diagnostics;
    int level = 0;
    for (Token token : input.getTokens()) {
      level += token.getText().equals("{") ? 1 : token.getText().equals("}") ? -1 : 0;
    }
    bracesMatch = level == 0;
  }

  int errors() {
    return errors;
  }

  @Override
  public void sync(Parser parser) {}

  @Override
  public Token recoverInline(Parser parser) {
    throw new InputMismatchException(parser);
  }

  /** Waits for {@link #recover} to reach the node that is given up. */
  @Override
  public void reportError(Parser parser, RecognitionException failure) {}

  @Override
  public void recover(Parser parser, RecognitionException failure) {
    ParserRuleContext node = parser.getContext();
    if (!(node instanceof BlockItemContext || node instanceof ExternalContext)) {
      throw failure;
    }
    errors++;
    diagnostics.report(SyntaxMessages.describe(parser, input, failure));
    int failed = failure.getOffendingToken().getTokenIndex();
    if (!bracesMatch || input.token(failed).getType() == CParser.EOF) {
      // Without matching braces there is no telling where anything ends.
      diagnostics.stopIfErrors();
    }
    int start = node.getStart().getTokenIndex();
    input.seek(Math.min(Math.max(endOf(start, failed), start + 1), input.size() - 1));
  }

  /** The index after the statement or declaration that starts at {@code start}. */
  private int endOf(int start, int failed) {
    int braces = 0;
    int headerSemicolons = 0;
    for (int i = start; i < input.size(); i++) {
      String text = input.token(i).getText();
      String next = input.token(i + 1).getText();
      if (text.equals("for")) {
        headerSemicolons = 2;
      } else if (text.equals("{")) {
        braces++;
        headerSemicolons = 0;
      } else if (text.equals("}")) {
        if (--braces < 0) {
          return i;
        }
        if (braces == 0 && i >= failed && !CONTINUATIONS.contains(next)) {
          return i + 1;
        }
      } else if (text.equals(";") && headerSemicolons-- <= 0) {
        if (braces == 0 && i >= failed && !next.equals("else")) {
          return i + 1;
        }
      }
    }
    return input.size();
  }
}
