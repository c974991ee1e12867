package lidc.frontend.lid;

import static java.util.Objects.requireNonNull;
import static lidc.frontend.lid.LidToken.at;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import lidc.frontend.lid.LidParser.FileContext;
import lidc.frontend.lid.LidParser.ItemContext;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.ir.source.Spelling;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.InputMismatchException;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.NoViableAltException;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/**
 * Parses one text, and stops at its first error. A tree that it returns is shallow enough to walk.
 */
final class LidSyntax {
  private static final String VERSION = "1";
  private static final int DEEPEST = 64;
  private static final int MOST_OPERATORS = 256;
  private static final int MOST_LISTED = 9;
  private static final int LONGEST_TOKEN = 4096;
  private static final List<String> MOST_MISSED =
      List.of("';'", "')'", "']'", "'->'", "':'", "'{'");

  /** Also stops before it leaves a loop, while all that could come next is still known. */
  private static final class StopAtOnce extends BailErrorStrategy {
    @Override
    public void sync(Parser parser) {
      if (!parser.isExpectedToken(parser.getCurrentToken().getType())) {
        throw new ParseCancellationException(new InputMismatchException(parser));
      }
    }
  }

  private final List<Token> tokens = new ArrayList<>();
  private final Diagnostics diagnostics;

  private LidSyntax(TextFile file, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    List<String> lines = file.lines();
    var lexer = new LidLexer(CharStreams.fromString(file.text()));
    Token token;
    do {
      token = lexer.nextToken();
      String line = token.getLine() <= lines.size() ? lines.get(token.getLine() - 1) : "";
      tokens.add(new LidToken(token, file.name(), line));
    } while (token.getType() != Token.EOF && token.getType() != LidLexer.OPEN_COMMENT);
  }

  static FileContext file(TextFile file, Diagnostics diagnostics) {
    var syntax = new LidSyntax(file, diagnostics);
    syntax.checkVersion();
    return syntax.parse(LidParser::file);
  }

  /** The value of an expression that does not stand in a file; empty if it has none. */
  static Optional<Value> evaluate(String text, Map<String, Value> names) {
    var unheard = new Diagnostics();
    var scope = new Scope(unheard);
    names.forEach((name, value) -> scope.define(name, Location.NONE, () -> value));
    try {
      var syntax = new LidSyntax(TextFile.of("", text), unheard);
      return Optional.of(scope.value(syntax.parse(LidParser::loneExpression).expression()));
    } catch (InputRejectedException noValue) {
      return Optional.empty();
    }
  }

  private void checkVersion() {
    if (!tokens.get(0).getText().equals("lid") || tokens.get(1).getType() == Token.EOF) {
      throw diagnostics.fatal(
          at(tokens.get(0)), "a .lid file starts with its version: 'lid " + VERSION + "'");
    }
    Token version = tokens.get(1);
    if (!version.getText().equals(VERSION)) {
      throw diagnostics.fatal(
          at(version),
          "this lidc reads version %s of the .lid language, not '%s'"
              .formatted(VERSION, version.getText()));
    }
  }

  private <T> T parse(Function<LidParser, T> rule) {
    checkTokens();
    var parser = new LidParser(new CommonTokenStream(new ListTokenSource(tokens)));
    parser.removeErrorListeners();
    parser.setErrorHandler(new StopAtOnce());
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    try {
      return rule.apply(parser);
    } catch (ParseCancellationException e) {
      throw diagnostics.fatal(
          describe(parser, (RecognitionException) requireNonNull(e.getCause())));
    }
  }

  private void checkTokens() {
    int depth = 0;
    int operators = 0;
    for (Token token : tokens) {
      String text = token.getText();
      switch (text) {
        case "(", "[", "{" -> depth++;
        case ")", "]", "}" -> depth--;
        case ";", "," -> operators = 0;
        default -> operators += Character.isLetterOrDigit(text.charAt(0)) ? 0 : 1;
      }
      if (depth > DEEPEST || operators > MOST_OPERATORS || text.length() > LONGEST_TOKEN) {
        throw diagnostics.fatal(at(token), "this is too long, or nested too deeply");
      }
      if (token.getType() == LidLexer.OPEN_COMMENT) {
        throw diagnostics.fatal(at(token), "unterminated comment");
      }
      if (token.getType() == LidLexer.STRAY) {
        throw diagnostics.fatal(at(token), stray(text));
      }
    }
  }

  private static String stray(String character) {
    return switch (character) {
      case "\"" -> "missing terminating \" character";
      case "'", "“", "”" -> "a string stands between plain double quotes";
      case "#" -> "stray '#'; a comment starts with '//'";
      default ->
          character.matches("\\p{Graph}")
              ? "stray '" + character + "'"
              : String.format(Locale.ROOT, "stray character U+%04X", character.codePointAt(0));
    };
  }

  private Diagnostic describe(LidParser parser, RecognitionException failure) {
    Token found = failure.getOffendingToken();
    Token previous = tokens.get(Math.max(found.getTokenIndex() - 1, 0));
    var expected = new IntervalSet();
    if (failure instanceof NoViableAltException deadEnd && deadEnd.getDeadEndConfigs() != null) {
      if (deadEnd.getStartToken().equals(previous)
          && previous.getType() == LidLexer.IDENTIFIER
          && failure.getCtx() instanceof ItemContext) {
        return Diagnostic.error(
            at(previous),
            "'%s' does not start a statement%s"
                .formatted(
                    previous.getText(),
                    Spelling.hint(previous.getText(), keywords(failure.getExpectedTokens()))));
      }
      deadEnd
          .getDeadEndConfigs()
          .forEach(c -> expected.addAll(parser.getATN().nextTokens(c.state)));
    }
    if (expected.isNil()) {
      expected.addAll(failure.getExpectedTokens());
    }
    String wanted = wanted(expected, failure);
    if (found.getType() == Token.EOF) {
      return Diagnostic.error(LidToken.after(previous), "expected " + wanted + " at end of input");
    }
    boolean missingAtLineEnd = wanted.equals("';'") && previous.getLine() != found.getLine();
    String hint =
        found.getType() == LidLexer.IDENTIFIER
            ? Spelling.hint(found.getText(), keywords(expected))
            : "";
    return Diagnostic.error(
        missingAtLineEnd ? LidToken.after(previous) : at(found),
        "expected " + wanted + " before '" + found.getText() + "'" + hint);
  }

  private static String wanted(IntervalSet expected, RecognitionException failure) {
    List<String> spellings =
        expected.toList().stream()
            .map(LidParser.VOCABULARY::getLiteralName)
            .filter(Objects::nonNull)
            .toList();
    if (failure.getCtx() instanceof FileContext) {
      return "'param', 'import', 'block', 'chain' or 'system'";
    }
    if (spellings.contains("'for'")) {
      return "a statement or '}'";
    }
    if (spellings.contains("'queue'") && spellings.contains("'}'")) {
      return "a property of the channel or '}'";
    }
    if (expected.contains(LidLexer.INTEGER)) {
      return "an expression";
    }
    if (expected.contains(LidLexer.IDENTIFIER)) {
      return "a name";
    }
    if (expected.contains(LidLexer.STRING)) {
      return "a string";
    }
    return MOST_MISSED.stream()
        .filter(spellings::contains)
        .findFirst()
        .orElse(
            spellings.isEmpty() || spellings.size() > MOST_LISTED
                ? "';'"
                : Spelling.alternatives(spellings));
  }

  private static List<String> keywords(IntervalSet tokens) {
    return tokens.toList().stream()
        .map(LidParser.VOCABULARY::getLiteralName)
        .filter(literal -> literal != null && Character.isLetter(literal.charAt(1)))
        .map(literal -> literal.substring(1, literal.length() - 1))
        .toList();
  }
}
