package lidc.frontend.syntax;

import java.util.ArrayList;
import java.util.List;
import lidc.frontend.syntax.CParser.DeclaratorContext;
import lidc.frontend.syntax.CParser.ModifierContext;
import lidc.frontend.syntax.CParser.SpecifiersContext;
import lidc.frontend.syntax.CParser.SuffixContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Questions about declarations that both the parser and the checker ask of a parse tree. */
public final class Trees {
  private Trees() {}

  public static Token nameOf(DeclaratorContext declarator) {
    DeclaratorContext inner = declarator;
    while (inner.name() == null) {
      inner = inner.declarator();
    }
    return inner.name().getStart();
  }

  /** The parameter list that belongs to the declared name, if that is a function's. */
  public static @Nullable SuffixContext parameterList(DeclaratorContext declarator) {
    SuffixContext nearest = null;
    for (DeclaratorContext at = declarator; at != null; at = at.declarator()) {
      if (at.suffix(0) != null || at.pointer(0) != null) {
        nearest = at.suffix(0);
      }
    }
    return nearest == null || nearest.bracket != null ? null : nearest;
  }

  public static List<ModifierContext> modifiers(SpecifiersContext specifiers) {
    var all = new ArrayList<>(specifiers.modifier());
    if (specifiers.types() != null) {
      all.addAll(specifiers.types().modifier());
    }
    return all;
  }
}
