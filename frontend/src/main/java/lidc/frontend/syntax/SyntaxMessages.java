package lidc.frontend.syntax;

import java.util.List;
import lidc.frontend.syntax.CParser.BlockContext;
import lidc.frontend.syntax.CParser.ExternalContext;
import lidc.ir.source.Diagnostic;
import org.antlr.v4.runtime.NoViableAltException;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.atn.ATNConfig;
import org.antlr.v4.runtime.misc.IntervalSet;

/** Words a parse failure as a C programmer expects it: one thing that is missing, and where. */
final class SyntaxMessages {
  private static final List<String> CLOSERS = List.of(";", ")", "]", "}", ":");
  private static final int LONGEST_QUOTE = 40;

  private SyntaxMessages() {}

  static Diagnostic describe(Parser parser, NameStream input, RecognitionException failure) {
    var found = (CToken) failure.getOffendingToken();
    CToken previous = input.token(Math.max(found.getTokenIndex() - 1, 0));
    boolean typeAsValue = previous.getText().equals("return") && found.isName();
    String wanted = typeAsValue ? "an expression" : wanted(parser, failure, found);
    if (found.getType() == CParser.EOF) {
      return Diagnostic.error(previous.end(), "expected " + wanted + " at end of input");
    }
    if (found.getText().equals("else") && wanted.equals("a statement")) {
      return Diagnostic.error(CToken.at(found), "'else' without a previous 'if'");
    }
    boolean missingAtLineEnd =
        wanted.startsWith("'") && CToken.at(previous).line() != CToken.at(found).line();
    return Diagnostic.error(
        missingAtLineEnd ? previous.end() : CToken.at(found),
        "expected " + wanted + " before " + quote(found));
  }

  private static String wanted(Parser parser, RecognitionException failure, CToken found) {
    if (failure instanceof Recovery.MissingSemicolonException) {
      return "';'";
    }
    IntervalSet expected = expected(parser, failure);
    boolean atEnd = found.getType() == CParser.EOF;
    if (failure.getCtx() instanceof BlockContext && has(expected, "}")) {
      return atEnd ? "'}'" : "a statement";
    }
    if (has(expected, "return")) {
      return atEnd ? "'}'" : "a statement";
    }
    if (failure.getCtx() instanceof ExternalContext && has(expected, "_Static_assert")) {
      return "a declaration";
    }
    if (expected.contains(CParser.NUMBER)) {
      return "an expression";
    }
    if (expected.contains(CParser.IDENTIFIER) && !has(expected, "int") && !has(expected, ")")) {
      return "an identifier";
    }
    for (String closer : CLOSERS) {
      if (has(expected, closer)) {
        return "'" + closer + "'";
      }
    }
    if (has(expected, "{")) {
      return "'{'";
    }
    if (has(expected, "int")) {
      return expected.contains(CParser.IDENTIFIER) ? "an identifier" : "a type";
    }
    String literal = CParser.VOCABULARY.getLiteralName(expected.getMinElement());
    return literal == null ? "a string" : literal;
  }

  /** What could have come in place of the token at which prediction or matching gave up. */
  private static IntervalSet expected(Parser parser, RecognitionException failure) {
    var expected = new IntervalSet();
    if (failure instanceof NoViableAltException deadEnd
        && deadEnd.getDeadEndConfigs() != null
        && !deadEnd.getStartToken().equals(deadEnd.getOffendingToken())) {
      for (ATNConfig config : deadEnd.getDeadEndConfigs()) {
        expected.addAll(parser.getATN().nextTokens(config.state));
      }
    }
    return expected.isNil() ? failure.getExpectedTokens() : expected;
  }

  private static boolean has(IntervalSet expected, String spelling) {
    return expected.contains(Keywords.typeOf(spelling));
  }

  private static String quote(CToken token) {
    String text = token.getText();
    return switch (token.getType()) {
      case CParser.STRING -> "string constant";
      case CParser.CHARACTER -> "character constant";
      default -> "'" + text.substring(0, Math.min(text.length(), LONGEST_QUOTE)) + "'";
    };
  }
}
