package lidc.frontend.syntax;

import lidc.frontend.syntax.CParser.DeclaratorContext;
import lidc.frontend.syntax.CParser.InitDeclaratorContext;
import lidc.frontend.syntax.CParser.NameContext;
import lidc.frontend.syntax.CParser.ParameterContext;
import lidc.frontend.syntax.CParser.SpecifiersContext;
import lidc.frontend.syntax.CParser.SuffixContext;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.TokenStream;

/** What the grammar's actions call: the scopes of typedef names. Also bounds the parse tree. */
public abstract class ScopedParser extends Parser {
  static final int NESTING = 1000;
  static final String TOO_DEEP =
      "the source exceeds the limit of " + NESTING + " levels of nesting";

  private static final int RULES_PER_LEVEL = 10;
  private static final int NODES = 3_000_000;

  private final NameStream names;
  private int depth;
  private int nodes;

  ScopedParser(TokenStream input) {
    super(input);
    names = (NameStream) input;
  }

  /** Thrown when the input is too deep or too long to go on. */
  static final class LimitException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    LimitException(String message) {
      super(message);
    }
  }

  @Override
  public void enterRule(ParserRuleContext node, int state, int rule) {
    nodes = depth == 0 ? 0 : nodes + 1;
    if (depth >= NESTING * RULES_PER_LEVEL) {
      throw new LimitException(TOO_DEEP);
    }
    if (nodes > NODES) {
      throw new LimitException(
          "this declaration exceeds the limit of " + NODES + " syntax nodes; split it");
    }
    depth++;
    super.enterRule(node, state, rule);
  }

  @Override
  public void exitRule() {
    depth--;
    super.exitRule();
  }

  void openScope() {
    names.openScope();
  }

  void closeScope() {
    names.closeScope();
  }

  void declare(NameContext name) {
    names.declare(name.getText(), false);
  }

  void declare(DeclaratorContext declarator, boolean typedef) {
    names.declare(Trees.nameOf(declarator).getText(), typedef);
  }

  boolean isTypedef(SpecifiersContext specifiers) {
    return Trees.modifiers(specifiers).stream()
        .anyMatch(modifier -> modifier.getStart().getText().equals("typedef"));
  }

  /** Opens the scope of a function's body, or fails if what came before lacks only its ';'. */
  void openFunction(InitDeclaratorContext function) {
    openScope();
    SuffixContext list = Trees.parameterList(function.declarator());
    if (list == null
        || function.initializer() != null
        || (list.name().isEmpty() && !getCurrentToken().getText().equals("{"))) {
      throw new Recovery.MissingSemicolonException(this);
    }
    list.name().forEach(this::declare);
    if (list.parameters() != null) {
      for (ParameterContext parameter : list.parameters().parameter()) {
        if (parameter.declarator() != null) {
          declare(parameter.declarator(), false);
        }
      }
    }
  }
}
