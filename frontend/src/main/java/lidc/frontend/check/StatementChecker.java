package lidc.frontend.check;

import static lidc.frontend.syntax.CToken.at;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import lidc.frontend.syntax.CParser.ArmContext;
import lidc.frontend.syntax.CParser.BlockContext;
import lidc.frontend.syntax.CParser.BlockItemContext;
import lidc.frontend.syntax.CParser.BlockStatementContext;
import lidc.frontend.syntax.CParser.DoStatementContext;
import lidc.frontend.syntax.CParser.ExpressionContext;
import lidc.frontend.syntax.CParser.ExpressionStatementContext;
import lidc.frontend.syntax.CParser.ForLoopContext;
import lidc.frontend.syntax.CParser.ForStatementContext;
import lidc.frontend.syntax.CParser.GotoStatementContext;
import lidc.frontend.syntax.CParser.IfStatementContext;
import lidc.frontend.syntax.CParser.LabelContext;
import lidc.frontend.syntax.CParser.ReturnStatementContext;
import lidc.frontend.syntax.CParser.StatementContext;
import lidc.frontend.syntax.CParser.SwitchStatementContext;
import lidc.frontend.syntax.CParser.UnlabelledContext;
import lidc.frontend.syntax.CParser.WhileStatementContext;
import lidc.frontend.tree.Expr;
import lidc.frontend.tree.Stmt;
import lidc.frontend.type.CType;
import lidc.frontend.type.FunctionType;
import lidc.frontend.type.IntegerType;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.source.Extent;
import lidc.ir.source.Location;
import lidc.ir.source.Pragma;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/** Checks the statements of one function. An error costs only the expression that holds it. */
final class StatementChecker {
  static final String COMPUTED_GOTO = "computed goto is not supported; use a 'switch'";

  private final UnitChecker unit;
  private final String functionName;
  private final FunctionType functionType;
  private final Labels labels = new Labels();
  private final Deque<Stmt.Label> breaks = new ArrayDeque<>();
  private final Deque<Stmt.Label> continues = new ArrayDeque<>();
  private final Deque<SwitchCases> switches = new ArrayDeque<>();

  StatementChecker(UnitChecker unit, String functionName, FunctionType functionType) {
    this.unit = unit;
    this.functionName = functionName;
    this.functionType = functionType;
  }

  String functionName() {
    return functionName;
  }

  FunctionType functionType() {
    return functionType;
  }

  /** The outermost block shares the scope of the parameters. */
  Stmt functionBody(BlockContext block) {
    Stmt body = items(block.blockItem());
    labels.checkJumps(unit.diagnostics);
    return body;
  }

  Expr statementExpression(BlockContext block) {
    return labels.inStatementExpression(() -> unit.scopes.nested(() -> blockValue(block)));
  }

  private Expr blockValue(BlockContext block) {
    List<BlockItemContext> items = block.blockItem();
    int last = items.size() - 1;
    if (last >= 0
        && items.get(last).unlabelled() instanceof ExpressionStatementContext result
        && result.expression() != null) {
      Stmt before = items(items.subList(0, last));
      return new Expr.After(before, unit.expressions.value(result.expression()));
    }
    return new Expr.After(items(items), Fold.NOTHING);
  }

  private Stmt items(List<BlockItemContext> items) {
    var statements = new ArrayList<Stmt>(items.size());
    for (BlockItemContext item : items) {
      if (item.unlabelled() != null) {
        statements.add(guarded(() -> unlabelled(item.unlabelled())));
      } else if (item.declaration() != null) {
        statements.add(unit.declarations.local(item.declaration()));
      } else if (item.label() != null) {
        statements.add(guarded(() -> label(item.label())));
      } else {
        unit.declarations.staticAssertion(item.staticAssertion());
      }
    }
    return new Stmt.Group(statements);
  }

  private Stmt statement(StatementContext node) {
    var statements = new ArrayList<Stmt>();
    node.label().forEach(label -> statements.add(guarded(() -> label(label))));
    statements.add(guarded(() -> unit.scopes.nested(() -> unlabelled(node.unlabelled()))));
    return new Stmt.Group(statements);
  }

  private Stmt guarded(Supplier<Stmt> work) {
    return unit.attempt(work, Stmt.NOTHING);
  }

  private Stmt unlabelled(UnlabelledContext node) {
    if (node instanceof ExpressionStatementContext statement) {
      return evaluate(statement.expression());
    } else if (node instanceof BlockStatementContext block) {
      return unit.scopes.nested(() -> items(block.block().blockItem()));
    } else if (node instanceof IfStatementContext choice) {
      return unit.scopes.nested(() -> choose(choice));
    } else if (node instanceof ForStatementContext loop) {
      return unit.scopes.nested(() -> forLoop(loop.forLoop()));
    } else if (node instanceof WhileStatementContext loop) {
      return conditionLoop(node, loop.arm().expression(), loop.arm().statement());
    } else if (node instanceof DoStatementContext loop) {
      return conditionLoop(node, loop.expression(), loop.statement());
    } else if (node instanceof SwitchStatementContext selection) {
      return unit.scopes.nested(() -> select(selection));
    } else if (node instanceof ReturnStatementContext exit) {
      return leave(exit);
    } else if (node instanceof GotoStatementContext jump) {
      if (jump.name() == null) {
        throw new Rejection(at(node), COMPUTED_GOTO);
      }
      return labels.jumpTo(jump.name().getText(), at(node));
    }
    boolean isBreak = node.getStart().getText().equals("break");
    Stmt.Label target = (isBreak ? breaks : continues).peek();
    if (target == null) {
      throw new Rejection(
          at(node), isBreak ? "'break' is not in a loop or switch" : "'continue' is not in a loop");
    }
    return new Stmt.Goto(target, at(node));
  }

  private Stmt evaluate(@Nullable ExpressionContext node) {
    return node == null
        ? Stmt.NOTHING
        : guarded(() -> new Stmt.Evaluate(unit.expressions.value(node)));
  }

  private Expr condition(ExpressionContext node) {
    return unit.attempt(() -> Conversions.truth(unit.expressions.value(node), at(node)), Fold.TRUE);
  }

  private Stmt choose(IfStatementContext node) {
    var arms = new ArrayList<Stmt.Arm>();
    for (ArmContext arm : node.arm()) {
      Expr condition = condition(arm.expression());
      arms.add(new Stmt.Arm(condition, armBody(arm, arm.statement()), at(arm.expression())));
    }
    ArmContext last = node.arm(arms.size() - 1);
    return new Stmt.If(
        arms, node.statement() == null ? Stmt.NOTHING : armBody(last, node.statement()));
  }

  private Stmt armBody(ArmContext test, StatementContext body) {
    Stmt checked = statement(body);
    unit.pragmas.placeIn(body, () -> new Pragma.Arm(extent(test.expression()), extent(body)));
    return checked;
  }

  private static Extent extent(ParserRuleContext node) {
    return new Extent(at(node), at(node.getStop()));
  }

  private Stmt forLoop(ForLoopContext node) {
    Stmt first =
        node.declaration() == null
            ? evaluate(node.first)
            : unit.declarations.local(node.declaration());
    Expr condition = node.test == null ? Fold.TRUE : condition(node.test);
    return new Stmt.Group(
        List.of(first, loop(node, condition, node.statement(), evaluate(node.step))));
  }

  private Stmt conditionLoop(
      ParserRuleContext node, ExpressionContext test, StatementContext body) {
    return unit.scopes.nested(() -> loop(node, condition(test), body, Stmt.NOTHING));
  }

  private Stmt loop(ParserRuleContext node, Expr condition, StatementContext inside, Stmt step) {
    var exit = new Stmt.Label("exit");
    var next = new Stmt.Label("next");
    breaks.push(exit);
    continues.push(next);
    Stmt body = statement(inside);
    continues.pop();
    breaks.pop();
    boolean testFirst = !(node instanceof DoStatementContext);
    if (!testFirst && Fold.FALSE.equals(condition)) {
      // The do-while (0) of a macro is no loop, and must not catch the pragmas inside it.
      return new Stmt.Group(List.of(body, next, exit));
    }
    var source = new LoopSource(node.getStart().getText(), at(node), unit.pragmas.takeWithin(node));
    return new Stmt.Loop(
        source, testFirst, condition, body, new Stmt.Group(List.of(next, step)), exit);
  }

  private Stmt select(SwitchStatementContext node) {
    Expr value = unit.attempt(() -> selector(node.arm().expression()), Fold.size(0));
    var cases = new SwitchCases(value, labels.region());
    var exit = new Stmt.Label("endswitch");
    switches.push(cases);
    breaks.push(exit);
    Stmt body = statement(node.arm().statement());
    breaks.pop();
    switches.pop();
    return new Stmt.Group(List.of(cases.dispatch(exit, at(node)), body, exit));
  }

  private Expr selector(ExpressionContext node) {
    Expr value = unit.expressions.value(node);
    if (!(value.type() instanceof IntegerType)) {
      throw new Rejection(at(node), "a switch needs an integer, not " + value.type().quoted());
    }
    return Conversions.promote(value, at(node));
  }

  private Stmt label(LabelContext node) {
    if (node.name() != null) {
      return labels.define(node.name().getText(), at(node));
    }
    SwitchCases cases = switches.peek();
    if (cases == null) {
      throw new Rejection(at(node), "'" + node.getStart().getText() + "' is not in a switch");
    }
    if (!cases.region().equals(labels.region())) {
      throw new Rejection(at(node), "a switch cannot jump into a statement expression");
    }
    if (node.low == null) {
      return cases.addDefault(at(node));
    }
    BigInteger low = unit.expressions.integerConstant(node.low, "a case label");
    BigInteger high =
        node.high == null ? low : unit.expressions.integerConstant(node.high, "a case label");
    return cases.addCase(low, high, at(node));
  }

  private Stmt leave(ReturnStatementContext node) {
    CType result = functionType.result();
    Location at = at(node);
    if (node.expression() == null) {
      if (!result.isVoid()) {
        unit.diagnostics.warning(
            at, "'return' has no value, in a function that returns " + result.quoted());
      }
      return new Stmt.Return(null, at);
    }
    Expr value = unit.expressions.value(node.expression());
    if (!result.isVoid()) {
      return new Stmt.Return(
          unit.conversions.assign(value, result, "the returned value", at(node.expression())), at);
    }
    if (!value.type().isVoid()) {
      unit.diagnostics.warning(at, "'return' has a value, in a function that returns 'void'");
    }
    return new Stmt.Return(new Expr.Retype(result, value), at);
  }
}
