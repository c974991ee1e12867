package lidc.frontend.check;

import java.util.function.Supplier;
import lidc.frontend.preprocess.Preprocessed;
import lidc.frontend.syntax.PragmaTable;
import lidc.frontend.syntax.UnitParser;
import lidc.frontend.tree.TranslationUnit;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Pragma;

/**
 * Checks one translation unit. C's declarations, expressions and statements all nest in each other,
 * so their checkers reach each other, and what they share, through this object.
 */
public final class UnitChecker {
  final Diagnostics diagnostics;
  final PragmaTable pragmas;
  final Scopes scopes = new Scopes();
  final Entities entities;
  final Conversions conversions;
  final SpecifierChecker specifiers;
  final TagChecker tags;
  final DeclaratorChecker declarators;
  final DeclarationChecker declarations;
  final FunctionChecker functions;
  final ExpressionChecker expressions;

  private UnitChecker(PragmaTable pragmas, LibraryPrototypes library, Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    this.pragmas = pragmas;
    entities = new Entities(scopes, library, diagnostics);
    conversions = new Conversions(diagnostics);
    specifiers = new SpecifierChecker(this);
    tags = new TagChecker(this);
    declarators = new DeclaratorChecker(this);
    declarations = new DeclarationChecker(this);
    functions = new FunctionChecker(this);
    expressions = new ExpressionChecker(this);
  }

  /** Parses and checks a unit. The result is whole only if no error was reported. */
  public static TranslationUnit check(
      Preprocessed source, LibraryPrototypes library, Diagnostics diagnostics) {
    var parser = new UnitParser(source, diagnostics);
    var checker = new UnitChecker(parser.pragmas(), library, diagnostics);
    parser.parse(checker.declarations::external);
    if (!diagnostics.hasErrors()) {
      for (Pragma pragma : parser.pragmas().takeRest()) {
        diagnostics.warning(
            pragma.location(),
            "pragma '" + pragma.name() + "' has no effect outside a function; move it into one");
      }
    }
    return new TranslationUnit(source.end().file(), checker.entities.finish());
  }

  /** Does some work; if that is rejected, reports why and gives the fallback. */
  <T> T attempt(Supplier<T> work, T fallback) {
    try {
      return work.get();
    } catch (Rejection rejection) {
      rejection.reportTo(diagnostics);
      return fallback;
    }
  }

  /** Does some work; if that is rejected, reports why and gives false. */
  boolean succeeds(Runnable work) {
    return attempt(
        () -> {
          work.run();
          return true;
        },
        false);
  }
}
