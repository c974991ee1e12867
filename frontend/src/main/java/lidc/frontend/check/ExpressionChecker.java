package lidc.frontend.check;

import static lidc.frontend.syntax.CToken.at;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import lidc.frontend.preprocess.Precedence;
import lidc.frontend.syntax.CParser.AssignmentContext;
import lidc.frontend.syntax.CParser.BinaryContext;
import lidc.frontend.syntax.CParser.CastContext;
import lidc.frontend.syntax.CParser.ChoiceContext;
import lidc.frontend.syntax.CParser.ConditionalContext;
import lidc.frontend.syntax.CParser.ExpressionContext;
import lidc.frontend.syntax.CParser.IdentifierContext;
import lidc.frontend.syntax.CParser.InitializerContext;
import lidc.frontend.syntax.CParser.NameContext;
import lidc.frontend.syntax.CParser.PostfixContext;
import lidc.frontend.syntax.CParser.UnaryContext;
import lidc.frontend.tree.Expr;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.Qualified;
import lidc.ir.source.Location;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;

/** Checks expressions. A result may be a place; the methods named {@code value} never give one. */
final class ExpressionChecker {
  private final UnitChecker unit;
  private final PrimaryChecker primaries;
  private final CallChecker calls;

  ExpressionChecker(UnitChecker unit) {
    this.unit = unit;
    primaries = new PrimaryChecker(unit);
    calls = new CallChecker(unit);
  }

  Expr value(ExpressionContext node) {
    return read(expression(node), at(node));
  }

  Expr value(AssignmentContext node) {
    return read(assignment(node), at(node));
  }

  /** The expression of an initialiser that has no braces. */
  Expr initialValue(InitializerContext node) {
    return node.NUMBER() == null ? assignment(node.assignment()) : Numbers.parse(node.getStart());
  }

  /**
   * The value of an integer constant expression.
   *
   * @param role what the constant is, for the message: "a case label"
   */
  BigInteger integerConstant(ConditionalContext node, String role) {
    if (conditionalValue(node) instanceof Expr.Literal literal
        && literal.type() instanceof IntegerType) {
      return literal.number();
    }
    throw new Rejection(at(node), role + " must be an integer constant");
  }

  Expr conditionalValue(ConditionalContext node) {
    return read(conditional(node), at(node));
  }

  Expr expression(ExpressionContext node) {
    if (node.getChildCount() == 1) {
      return assignment(node.assignment(0));
    }
    return node.assignment().stream().map(this::value).reduce(Expr.Sequence::new).orElseThrow();
  }

  Expr assignment(AssignmentContext node) {
    Expr left = conditional(node.conditional());
    if (node.operator == null) {
      return left;
    }
    String operator = node.operator.getText();
    Location at = at(node.operator);
    Expr.Place place = Places.modifiable(left, operator, at);
    Expr right = value(node.assignment());
    if (operator.equals("=")) {
      return store(place, right, at);
    }
    Expr.Place once = Places.shared(place);
    Expr operand = Fold.shared(right);
    String operation = operator.substring(0, operator.length() - 1);
    Expr result = Operators.binary(operation, Places.read(once, at), operand, at);
    return new Expr.Sequence(operand, store(once, result, at));
  }

  private Expr store(Expr.Place place, Expr value, Location at) {
    return Places.write(
        place, unit.conversions.assign(value, place.type(), "the assigned value", at), at);
  }

  private Expr increment(Expr operand, Token operator, boolean givesOld) {
    Location at = at(operator);
    String text = operator.getText();
    Expr.Place place = Places.shared(Places.modifiable(operand, text, at));
    if (!place.type().isScalar()) {
      throw new Rejection(at, "invalid operand to '" + text + "': " + place.type().quoted());
    }
    Expr old = Fold.shared(Places.read(place, at));
    Expr stored =
        store(place, Operators.binary(text.substring(1), old, Fold.integer(true), at), at);
    return givesOld ? new Expr.Sequence(stored, old) : stored;
  }

  private Expr read(Expr expression, Location at) {
    return unit.entities.valueOf(expression, at);
  }

  /** Checks {@code a ? b : c ? d : e} from the left, and joins it from the right. */
  private Expr conditional(ConditionalContext node) {
    Expr last = binary(node.binary());
    if (node.getChildCount() == 1) {
      return last;
    }
    Deque<UnaryOperator<Expr>> open = new ArrayDeque<>();
    last = read(last, at(node));
    for (ChoiceContext choice : node.choice()) {
      Expr condition = choice.expression() == null ? Fold.shared(last) : last;
      Expr ifTrue = choice.expression() == null ? condition : value(choice.expression());
      open.push(ifFalse -> Operators.conditional(condition, ifTrue, ifFalse, at(choice)));
      last = read(binary(choice.binary()), at(choice.binary()));
    }
    for (UnaryOperator<Expr> join : open) {
      last = join.apply(last);
    }
    return last;
  }

  /** Applies precedence to a flat chain, with a stack of the operators that still wait. */
  private Expr binary(BinaryContext node) {
    Expr first = cast(node.cast(0));
    if (node.getChildCount() == 1) {
      return first;
    }
    Deque<Expr> operands = new ArrayDeque<>();
    Deque<Token> operators = new ArrayDeque<>();
    operands.push(read(first, at(node)));
    for (int i = 1; i < node.getChildCount(); i += 2) {
      Token operator = ((TerminalNode) node.getChild(i)).getSymbol();
      reduce(operands, operators, Precedence.of(operator.getText()));
      var operand = (CastContext) node.getChild(i + 1);
      operators.push(operator);
      operands.push(read(cast(operand), at(operand)));
    }
    reduce(operands, operators, 0);
    return operands.pop();
  }

  private static void reduce(Deque<Expr> operands, Deque<Token> operators, int precedence) {
    while (!operators.isEmpty() && Precedence.of(operators.element().getText()) >= precedence) {
      Token operator = operators.pop();
      Expr right = operands.pop();
      operands.push(Operators.binary(operator.getText(), operands.pop(), right, at(operator)));
    }
  }

  private Expr cast(CastContext node) {
    if (node.unary() != null) {
      return unary(node.unary());
    }
    Declared type = unit.declarators.typeName(node.typeName());
    if (node.braced() != null) {
      return postfixes(primaries.compoundLiteral(type, node.braced()), node.postfix());
    }
    Expr operand = read(cast(node.cast()), at(node.cast()));
    return type.before(Conversions.cast(operand, type.type().type(), at(node)));
  }

  private Expr unary(UnaryContext node) {
    if (node.operator == null) {
      return postfixExpression(node);
    }
    String operator = node.operator.getText();
    Location at = at(node);
    return switch (operator) {
      case "&&" -> throw new Rejection(at, StatementChecker.COMPUTED_GOTO);
      case "sizeof", "_Alignof" -> measure(node, operator.equals("sizeof"));
      case "++", "--" -> increment(cast(node.cast()), node.operator, false);
      case "&" -> Places.addressOf(cast(node.cast()), at);
      case "*" -> Places.dereference(read(cast(node.cast()), at), operator, at);
      default -> Operators.unary(operator, read(cast(node.cast()), at), at);
    };
  }

  private Expr measure(UnaryContext node, boolean size) {
    Location at = at(node);
    Expr operand;
    if (node.typeName() == null) {
      operand = unary(node.unary());
    } else {
      Declared named = unit.declarators.typeName(node.typeName());
      if (node.braced() == null) {
        Expr bytes = measure(named.type(), size, at);
        return bytes instanceof Expr.Literal ? bytes : named.before(bytes);
      }
      operand = postfixes(primaries.compoundLiteral(named, node.braced()), node.postfix());
    }
    if (!(operand instanceof Expr.Place place)) {
      return measure(operand.type().unqualified(), size, at);
    }
    if (place.bitField() != null) {
      throw new Rejection(at, "'" + node.operator.getText() + "' cannot measure a bit-field");
    }
    Expr bytes = measure(place.qualified(), size, at);
    return bytes instanceof Expr.Literal ? bytes : new Expr.Sequence(place.address(), bytes);
  }

  private static Expr measure(Qualified type, boolean size, Location at) {
    return size ? Pointers.sizeOf(type.type(), at) : Fold.size(type.alignment());
  }

  private Expr postfixExpression(UnaryContext node) {
    List<PostfixContext> postfixes = node.postfix();
    if (node.primary() instanceof IdentifierContext name
        && !postfixes.isEmpty()
        && operatorOf(postfixes.get(0)).equals("(")
        && unit.scopes.find(name.getText()) == null) {
      Expr call = calls.undeclared(name.getText(), postfixes.get(0).assignment(), at(name));
      return postfixes(call, postfixes.subList(1, postfixes.size()));
    }
    return postfixes(primaries.check(node.primary()), postfixes);
  }

  private Expr postfixes(Expr operand, List<PostfixContext> nodes) {
    Expr result = operand;
    for (PostfixContext node : nodes) {
      Location at = at(node);
      result =
          switch (operatorOf(node)) {
            case "[" -> Places.subscript(read(result, at), value(node.expression()), at);
            case "(" -> calls.call(result, node.assignment(), at);
            case "." -> member(result, node.name());
            case "->" -> member(Places.dereference(read(result, at), "->", at), node.name());
            default -> increment(result, node.getStart(), true);
          };
    }
    return result;
  }

  private Expr member(Expr whole, NameContext name) {
    if (unit.tags.isBroken(whole.type())) {
      throw Rejection.silent();
    }
    Expr member = Places.member(whole, name.getText(), at(name));
    return whole instanceof Expr.Place || member.type() instanceof ArrayType
        ? member
        : Places.read(member, at(name));
  }

  private static String operatorOf(ParserRuleContext node) {
    return node.getStart().getText();
  }
}
