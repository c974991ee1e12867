package lidc.frontend.syntax;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import lidc.frontend.preprocess.Preprocessed;
import lidc.frontend.syntax.CParser.DeclaratorsContext;
import lidc.frontend.syntax.CParser.ExternalContext;
import lidc.ir.source.Diagnostics;
import org.antlr.v4.runtime.atn.PredictionMode;

/** Parses a translation unit piece by piece, so that only one declaration's tree is held. */
public final class UnitParser {
  /**
   * One external declaration.
   *
   * @param bodyBroken whether it is a function with a syntax error among its statements; the tree
   *     is whole everywhere else
   */
  public record Parsed(ExternalContext tree, boolean bodyBroken) {}

  private final Diagnostics diagnostics;
  private final PragmaTable pragmas;
  private final NameStream input;

  public UnitParser(Preprocessed source, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    pragmas = new PragmaTable(diagnostics);
    input =
        new NameStream(new TokenAdapter(source.tokens(), pragmas, diagnostics).adapt(source.end()));
  }

  public PragmaTable pragmas() {
    return pragmas;
  }

  /**
   * Hands on each declaration, up to the first that is lost to a syntax error: what follows may
   * depend on that one, and is only parsed.
   */
  public void parse(Consumer<Parsed> checker) {
    var recovery = new Recovery(input, diagnostics);
    var parser = new CParser(input);
    parser.removeErrorListeners();
    parser.setErrorHandler(recovery);
    parser.setTrimParseTree(true);
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    boolean whole = true;
    while (input.LA(1) != CParser.EOF) {
      int errorsBefore = recovery.errors();
      ExternalContext tree = external(parser);
      boolean broken = recovery.errors() > errorsBefore;
      whole &= !broken || (tree.exception == null && definesFunction(tree));
      if (whole) {
        checker.accept(new Parsed(tree, broken));
      }
    }
  }

  private ExternalContext external(CParser parser) {
    try {
      return parser.external();
    } catch (ScopedParser.LimitException exceeded) {
      throw diagnostics.fatal(CToken.at(input.LT(1)), requireNonNull(exceeded.getMessage()));
    }
  }

  /** Whether the tree is a function whose only blocks are in its body. */
  private boolean definesFunction(ExternalContext tree) {
    DeclaratorsContext declarators =
        tree.declaration() == null ? tree.declarators() : tree.declaration().declarators();
    if (declarators == null || declarators.body() == null) {
      return false;
    }
    int body = declarators.body().getStart().getTokenIndex();
    return IntStream.range(tree.getStart().getTokenIndex(), body)
        .noneMatch(i -> (input.token(i).getText() + input.token(i + 1).getText()).equals("({"));
  }
}
