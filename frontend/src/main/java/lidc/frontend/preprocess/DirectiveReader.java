package lidc.frontend.preprocess;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import lidc.frontend.preprocess.Headers.Header;
import lidc.frontend.preprocess.Token.Kind;
import lidc.frontend.text.TextFile;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lines of a translation unit, obeys the directives among them, and feeds the others to
 * its expander. A line is read only when the expander has used up the one before it.
 */
final class DirectiveReader {
  private record OpenFile(Header header, Lexer lexer, Conditionals conditionals) {}

  private record HeaderName(String name, @Nullable Path beside) {}

  private final Headers headers;
  private final Limits limits;
  private final Diagnostics diagnostics;
  private final MacroTable macros;
  private final Expander expander;
  private final Pragmas pragmas;
  private final Deque<OpenFile> files = new ArrayDeque<>();
  private final Set<String> includedOnce = new HashSet<>();
  private Iterator<Token> line = Collections.emptyIterator();
  private Location end = Location.NONE;

  DirectiveReader(Headers headers, Diagnostics diagnostics) {
    this.headers = headers;
    this.diagnostics = diagnostics;
    this.limits = new Limits(diagnostics);
    this.macros = new MacroTable(diagnostics);
    this.expander = new Expander(macros, limits, diagnostics, this::nextPiece);
    this.pragmas = new Pragmas(macros, expander, limits, diagnostics, this::markOnce);
  }

  /** The tokens of {@code header} and of all that it includes. Its macros stay defined. */
  List<Token> read(Header header) {
    open(header, Location.ofFile(header.text().name()));
    var tokens = new ArrayList<Token>();
    for (Token token = expander.next(); token != null; token = expander.next()) {
      if (token.isName("_Pragma")) {
        tokens.addAll(pragmas.operator(token));
      } else {
        tokens.add(finished(token));
      }
    }
    return tokens;
  }

  /** The end of the file that was read last. */
  Location end() {
    return end;
  }

  /** Obeys a {@code -D} or {@code -U}, given as the directive that it stands for. */
  void obeyOption(String directive) {
    String bytes = TextFile.encode(directive).replace('\n', ' ');
    directive(new Lexer("<command-line>", bytes, limits, diagnostics).nextLine());
  }

  private Token finished(Token token) {
    String spelling = token.spelling();
    if (token.kind() == Kind.OTHER && (spelling.contains("\"") || spelling.contains("'"))) {
      char quote = spelling.replaceFirst("^[LuU8]+", "").charAt(0);
      diagnostics.error(token.location(), "missing terminating " + quote + " character");
    } else if (token.kind() == Kind.OTHER && spelling.equals("\0")) {
      throw diagnostics.fatal(token.location(), "null character: this is not a text file");
    }
    String plain = token.kind() == Kind.PUNCTUATOR ? Lexer.withoutDigraph(spelling) : spelling;
    return plain.equals(spelling)
        ? token
        : new Token(token.kind(), plain, token.location(), token.spaced());
  }

  private void open(Header header, Location request) {
    if (includedOnce.contains(header.identity())) {
      return;
    }
    if (files.size() >= Limits.INCLUDE_DEPTH) {
      throw diagnostics.fatal(
          request,
          "#include exceeds the limit of "
              + Limits.INCLUDE_DEPTH
              + " levels of nesting; does a header lack its include guard?");
    }
    TextFile text = header.text();
    limits.countInclusion(text.bytes().length(), request);
    var lexer = new Lexer(text.name(), text.bytes(), limits, diagnostics);
    files.push(new OpenFile(header, lexer, new Conditionals()));
  }

  private void markOnce() {
    if (!files.isEmpty()) {
      includedOnce.add(files.element().header().identity());
    }
  }

  private @Nullable Piece nextPiece() {
    while (!line.hasNext() && !files.isEmpty()) {
      OpenFile file = files.element();
      if (file.lexer().atEnd()) {
        file.conditionals().reportUnclosed(diagnostics);
        end = file.lexer().end();
        files.pop();
        continue;
      }
      List<Token> tokens = file.lexer().nextLine();
      if (!tokens.isEmpty() && tokens.get(0).is("#")) {
        directive(tokens);
      } else if (!file.conditionals().skipping()) {
        line = tokens.iterator();
      }
    }
    return line.hasNext() ? Piece.of(line.next()) : null;
  }

  private void directive(List<Token> tokens) {
    if (tokens.size() < 2) {
      return;
    }
    Token name = tokens.get(1);
    List<Token> operands = tokens.subList(2, tokens.size());
    try {
      if (files.isEmpty() || !conditional(name, operands, files.element().conditionals())) {
        obey(tokens.get(0), name, operands);
      }
    } catch (MalformedDirectiveException e) {
      diagnostics.report(e.diagnostic());
    }
  }

  /** Returns whether the directive is dealt with: it was a conditional one, or is skipped. */
  private boolean conditional(Token name, List<Token> operands, Conditionals conditionals)
      throws MalformedDirectiveException {
    switch (name.spelling()) {
      case "if", "ifdef", "ifndef" -> conditionals.open(name);
      case "elif", "elifdef", "elifndef", "else" -> conditionals.alternate(name);
      case "endif" -> {
        conditionals.end(name);
        return true;
      }
      default -> {
        return conditionals.skipping();
      }
    }
    if (conditionals.waiting() && holds(name, operands)) {
      conditionals.take();
    }
    return true;
  }

  private boolean holds(Token name, List<Token> operands) throws MalformedDirectiveException {
    return switch (name.spelling()) {
      case "else" -> true;
      case "ifdef", "elifdef" -> macros.isDefined(macroName(name, operands));
      case "ifndef", "elifndef" -> !macros.isDefined(macroName(name, operands));
      default -> {
        Expander tokens = expander.detached(operands);
        yield new Condition(name, tokens, macros, this::hasInclude, limits).holds();
      }
    };
  }

  private void obey(Token hash, Token name, List<Token> operands)
      throws MalformedDirectiveException {
    if (name.kind() == Kind.NUMBER) {
      renumber(name, Stream.concat(Stream.of(name), operands.stream()).toList());
      return;
    }
    switch (name.spelling()) {
      case "define" -> {
        if (macroName(name, operands).equals("defined")) {
          throw new MalformedDirectiveException(name, "'defined' cannot be the name of a macro");
        }
        macros.define(Macro.parse(operands));
      }
      case "undef" -> macros.undefine(macroName(name, operands));
      case "include" -> include(name, operands);
      case "line" -> renumber(name, expander.expand(operands));
      case "pragma" -> line = pragmas.obey(hash.location(), operands).iterator();
      case "error" -> diagnostics.error(name.location(), message(name, operands));
      case "warning" -> diagnostics.warning(name.location(), message(name, operands));
      case "ident", "sccs" -> {}
      default ->
          throw new MalformedDirectiveException(
              name, "unknown preprocessing directive #" + name.spelling());
    }
  }

  private static String message(Token name, List<Token> operands) {
    return ("#" + name.spelling() + " " + TextFile.decode(Spellings.join(operands))).strip();
  }

  private static String macroName(Token directive, List<Token> operands)
      throws MalformedDirectiveException {
    if (operands.isEmpty() || operands.get(0).kind() != Kind.IDENTIFIER) {
      throw new MalformedDirectiveException(
          operands.isEmpty() ? directive : operands.get(0),
          "expected the name of a macro after #" + directive.spelling());
    }
    return operands.get(0).spelling();
  }

  private void include(Token directive, List<Token> operands) throws MalformedDirectiveException {
    HeaderName wanted = headerName(directive, operands);
    Location at = operands.get(0).location();
    Header header = headers.find(wanted.name(), wanted.beside(), at);
    if (header == null) {
      throw diagnostics.fatal(
          at, "cannot find header '" + wanted.name() + "'; name its folder with -I");
    }
    open(header, at);
  }

  private boolean hasInclude(Token operator, List<Token> operands)
      throws MalformedDirectiveException {
    HeaderName wanted = headerName(operator, operands);
    return headers.exists(wanted.name(), wanted.beside());
  }

  private HeaderName headerName(Token directive, List<Token> operands)
      throws MalformedDirectiveException {
    boolean computed = !operands.isEmpty() && operands.get(0).kind() == Kind.IDENTIFIER;
    String text = TextFile.decode(Spellings.join(computed ? expander.expand(operands) : operands));
    boolean quoted = text.startsWith("\"");
    int close = text.indexOf(quoted ? '"' : '>', 1);
    if (close < 2 || !(quoted || text.startsWith("<"))) {
      throw new MalformedDirectiveException(directive, "expected \"FILE\" or <FILE>");
    }
    return new HeaderName(
        text.substring(1, close), quoted ? files.element().header().path() : null);
  }

  private void renumber(Token directive, List<Token> operands) throws MalformedDirectiveException {
    if (operands.isEmpty() || !operands.get(0).spelling().matches("0*[0-9]{1,10}")) {
      throw new MalformedDirectiveException(directive, "expected a line number");
    }
    long number = Long.parseLong(operands.get(0).spelling());
    if (number > Integer.MAX_VALUE) {
      throw new MalformedDirectiveException(operands.get(0), "line number out of range");
    }
    String file = directive.location().file();
    if (operands.size() > 1) {
      if (operands.get(1).kind() != Kind.STRING) {
        throw new MalformedDirectiveException(operands.get(1), "expected a file name in quotes");
      }
      file = TextFile.decode(Spellings.unquote(operands.get(1)));
    }
    files.element().lexer().renumber((int) number, file);
  }
}
