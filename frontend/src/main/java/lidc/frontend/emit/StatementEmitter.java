package lidc.frontend.emit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.frontend.tree.Body;
import lidc.frontend.tree.Expr;
import lidc.frontend.tree.Stmt;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.source.Location;

/** Builds the blocks of one function. */
final class StatementEmitter {
  private final Function function;
  private final Flow flow;
  private final Accesses accesses;
  private final ExpressionEmitter expressions;
  private final Map<Stmt.Label, Block> labels = new HashMap<>();

  StatementEmitter(ProgramEmitter program, Function function) {
    this.function = function;
    flow = new Flow(function);
    accesses = new Accesses(program, function, flow);
    expressions = new ExpressionEmitter(function, flow, accesses, this::emit);
  }

  void emitBody(Body body) {
    body.pragmas().forEach(function::addPragma);
    emit(body.statements());
    if (!flow.current().isTerminated()) {
      leave(new Stmt.Return(null, body.end()));
    }
    flow.removeUnreachable();
  }

  private void emit(Stmt statement) {
    if (statement instanceof Stmt.Group group) {
      group.statements().forEach(this::emit);
    } else if (statement instanceof Stmt.Evaluate evaluate) {
      expressions.value(evaluate.expression());
    } else if (statement instanceof Stmt.Label label) {
      flow.enter(block(label));
    } else if (statement instanceof Stmt.Goto jump) {
      flow.at(jump.location()).jump(block(jump.target()));
    } else if (statement instanceof Stmt.Return exit) {
      leave(exit);
    } else if (statement instanceof Stmt.If choice) {
      choose(choice);
    } else if (statement instanceof Stmt.Loop loop) {
      repeat(loop);
    } else if (statement instanceof Stmt.Dispatch dispatch) {
      search(dispatch, expressions.value(dispatch.value()), dispatch.cases());
    }
  }

  private Block block(Stmt.Label label) {
    return labels.computeIfAbsent(label, unused -> flow.newBlock(label.name()));
  }

  private void leave(Stmt.Return exit) {
    Expr result = exit.value();
    Type type = function.returnType();
    Value value;
    if (result == null) {
      value = function.name().equals("main") ? new Constant(type, 0) : new Undefined(type);
    } else {
      value = expressions.value(result);
      if (result.type().isAggregate()) {
        accesses.copy(function.parameters().get(0), value, result.type(), exit.location());
      }
    }
    flow.at(exit.location()).ret(type.isVoid() ? List.of() : List.of(value));
  }

  /** Each test has a join of its own, so that a chain is a nest of two-way conditionals. */
  private void choose(Stmt.If choice) {
    Deque<Block> joins = new ArrayDeque<>();
    int remaining = choice.arms().size();
    for (Stmt.Arm arm : choice.arms()) {
      Value condition = expressions.value(arm.condition());
      boolean hasElse = --remaining > 0 || !Stmt.NOTHING.equals(choice.otherwise());
      Block then = flow.newBlock("then");
      Block otherwise = flow.newBlock(hasElse ? "else" : "endif");
      Block join = hasElse ? flow.newBlock("endif") : otherwise;
      flow.branch(condition, then, otherwise, arm.location());
      flow.enter(then);
      emit(arm.body());
      flow.fallTo(join);
      flow.enter(otherwise);
      if (hasElse) {
        joins.push(join);
      }
    }
    emit(choice.otherwise());
    joins.forEach(flow::enter);
  }

  private void repeat(Stmt.Loop loop) {
    Location at = loop.source().location();
    Block header = flow.newBlock(loop.source().keyword());
    header.setLoop(loop.source());
    flow.at(at).jump(header);
    flow.enter(header);
    if (loop.testFirst()) {
      Value condition = expressions.value(loop.condition());
      Block body = flow.newBlock("body");
      flow.branch(condition, body, block(loop.exit()), at);
      flow.enter(body);
    }
    emit(loop.body());
    emit(loop.step());
    Value again = loop.testFirst() ? Constant.TRUE : expressions.value(loop.condition());
    flow.branch(again, header, block(loop.exit()), at);
    emit(loop.exit());
  }

  /** Finds the case that holds a value by halving the list. */
  private void search(Stmt.Dispatch dispatch, Value value, List<Stmt.Case> cases) {
    Location at = dispatch.location();
    if (cases.isEmpty()) {
      flow.at(at).jump(block(dispatch.otherwise()));
    } else if (cases.size() == 1) {
      Stmt.Case only = cases.get(0);
      flow.branch(holds(only, value, at), block(only.target()), block(dispatch.otherwise()), at);
    } else {
      int middle = cases.size() / 2;
      Opcode less = dispatch.value().type().isSigned() ? Opcode.SLT : Opcode.ULT;
      Value pivot = new Constant(value.type(), cases.get(middle).low());
      Block below = flow.newBlock("switch");
      Block above = flow.newBlock("switch");
      flow.branch(flow.at(at).compare(less, value, pivot), below, above, at);
      flow.enter(below);
      search(dispatch, value, cases.subList(0, middle));
      flow.enter(above);
      search(dispatch, value, cases.subList(middle, cases.size()));
    }
  }

  private Value holds(Stmt.Case range, Value value, Location at) {
    Builder builder = flow.at(at);
    if (range.low() == range.high()) {
      return builder.compare(Opcode.EQ, value, new Constant(value.type(), range.low()));
    }
    Value distance = builder.binary(Opcode.SUB, value, range.low());
    return builder.compare(
        Opcode.ULE, distance, new Constant(value.type(), range.high() - range.low()));
  }
}
