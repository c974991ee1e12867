package lidc.frontend.preprocess;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import lidc.frontend.preprocess.Token.Kind;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the macros in a stream of tokens, on demand.
 *
 * <p>Each replacement list is rescanned from a stack of frames. A macro is active while its frame
 * is on that stack, and its name is painted if it is read during that time. Only the expansion of
 * an argument recurses.
 */
final class Expander {
  /** Where tokens come from when no replacement is being rescanned. */
  interface Source {
    @Nullable Piece next();
  }

  private record Frame(String macro, Iterator<Piece> rest) {}

  private final MacroTable macros;
  private final Limits limits;
  private final Diagnostics diagnostics;
  private final Source source;
  private final Set<String> active;
  private final int depth;
  private final Deque<Frame> frames = new ArrayDeque<>();
  private @Nullable Piece lookahead;

  Expander(MacroTable macros, Limits limits, Diagnostics diagnostics, Source source) {
    this(macros, limits, diagnostics, source, new HashSet<>(), 0);
  }

  private Expander(
      MacroTable macros,
      Limits limits,
      Diagnostics diagnostics,
      Source source,
      Set<String> active,
      int depth) {
    this.macros = macros;
    this.limits = limits;
    this.diagnostics = diagnostics;
    this.source = source;
    this.active = active;
    this.depth = depth;
  }

  /** An expander of {@code pieces} alone, in which the macros that are active here stay so. */
  Expander over(List<Piece> pieces) {
    return new Expander(macros, limits, diagnostics, source(pieces), active, depth + 1);
  }

  /** An expander of a directive's operands, which may be abandoned half-way. */
  Expander detached(List<Token> tokens) {
    return new Expander(
        macros, limits, diagnostics, source(tokens.stream().map(Piece::of).toList()));
  }

  private static Source source(List<Piece> pieces) {
    Iterator<Piece> rest = pieces.iterator();
    return () -> rest.hasNext() ? rest.next() : null;
  }

  List<Token> expand(List<Token> tokens) {
    return detached(tokens).rest().stream().map(Piece::token).toList();
  }

  /** Everything that is left, fully expanded. */
  List<Piece> rest() {
    var pieces = new ArrayList<Piece>();
    for (Piece piece = nextPiece(); piece != null; piece = nextPiece()) {
      pieces.add(piece);
    }
    return pieces;
  }

  @Nullable Token next() {
    Piece piece = nextPiece();
    return piece == null ? null : piece.token();
  }

  @Nullable Token nextUnexpanded() {
    Piece piece = read();
    return piece == null ? null : piece.token();
  }

  private @Nullable Piece nextPiece() {
    boolean spaced = false;
    for (Piece piece = read(); piece != null; piece = read()) {
      Token token = piece.token();
      spaced |= token.spaced();
      if (token.kind() != Kind.IDENTIFIER || piece.painted()) {
        return piece.spaced(spaced);
      }
      Macro macro = macros.find(token.spelling());
      if (macro == null) {
        return Piece.of(macros.computed(token)).spaced(spaced);
      }
      if (macro.functionLike() && !skipOpeningParenthesis()) {
        return piece.spaced(spaced);
      }
      replace(macro, token);
    }
    return null;
  }

  private @Nullable Piece read() {
    Piece piece = lookahead;
    lookahead = null;
    while (piece == null && !frames.isEmpty()) {
      Iterator<Piece> rest = frames.element().rest();
      if (rest.hasNext()) {
        piece = rest.next();
      } else {
        active.remove(frames.pop().macro());
      }
    }
    piece = piece == null ? source.next() : piece;
    if (piece != null && active.contains(piece.token().spelling())) {
      return new Piece(piece.token(), true);
    }
    return piece;
  }

  private boolean skipOpeningParenthesis() {
    Piece next = read();
    if (next != null && next.token().is("(")) {
      return true;
    }
    lookahead = next;
    return false;
  }

  private void replace(Macro macro, Token use) {
    limits.checkNesting(depth, use.location(), "macro calls in macro arguments");
    List<List<Piece>> arguments = macro.functionLike() ? readArguments(macro, use) : List.of();
    int expected = macro.parameters().size() - (macro.variadic() ? 1 : 0);
    if (arguments.size() < expected || arguments.size() > macro.parameters().size()) {
      String count = (macro.variadic() ? "at least " : "") + expected;
      String takes = "' takes " + count + (expected == 1 ? " argument" : " arguments");
      diagnostics.report(
          Diagnostic.error(
                  use.location(),
                  "macro '" + use.spelling() + takes + ", but is given " + arguments.size())
              .withNote(macro.name().location(), "the macro is defined here"));
      return;
    }
    List<Piece> replacement =
        new Substitution(macro, use, arguments, this, limits, diagnostics).replacement();
    active.add(use.spelling());
    frames.push(new Frame(use.spelling(), replacement.iterator()));
  }

  private List<List<Piece>> readArguments(Macro macro, Token use) {
    var arguments = new ArrayList<List<Piece>>();
    var argument = new ArrayList<Piece>();
    int open = 0;
    for (Piece piece = read(); piece != null; piece = read()) {
      Token token = piece.token();
      if (depth > 0) {
        limits.count(token, use.location());
      }
      if (open == 0 && token.is(")")) {
        if (!macro.parameters().isEmpty() || !arguments.isEmpty() || !argument.isEmpty()) {
          arguments.add(argument);
        }
        return arguments;
      }
      boolean inRest = macro.variadic() && arguments.size() == macro.parameters().size() - 1;
      if (open == 0 && token.is(",") && !inRest) {
        arguments.add(argument);
        argument = new ArrayList<>();
      } else {
        open += token.is("(") ? 1 : 0;
        open -= token.is(")") ? 1 : 0;
        argument.add(piece);
      }
    }
    throw diagnostics.fatal(
        use.location(), "missing ')' after the arguments of macro '" + use.spelling() + "'");
  }
}
