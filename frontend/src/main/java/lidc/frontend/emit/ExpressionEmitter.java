package lidc.frontend.emit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import lidc.frontend.tree.Expr;
import lidc.frontend.tree.Stmt;
import lidc.frontend.type.CType;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import org.jspecify.annotations.Nullable;

/**
 * Builds the instructions of expressions. Where C leaves the order open, it is that of gcc: a
 * call's arguments from right to left, and an assignment's value before its place.
 */
final class ExpressionEmitter {
  private static final Value NO_VALUE = new Undefined(Type.VOID);

  private final Function function;
  private final Flow flow;
  private final Accesses accesses;
  private final Consumer<Stmt> statements;
  private final IdentityHashMap<Expr.Shared, Value> shared = new IdentityHashMap<>();

  /** A conditional whose second arm is being built. */
  private record OpenJoin(Expr.Conditional source, Block join, Block firstEnd, Value firstValue) {}

  ExpressionEmitter(Function function, Flow flow, Accesses accesses, Consumer<Stmt> statements) {
    this.function = function;
    this.flow = flow;
    this.accesses = accesses;
    this.statements = statements;
  }

  /** Goes down the first operands with a loop, since a chain of operators may be very long. */
  Value value(Expr expression) {
    Deque<Expr> waiting = new ArrayDeque<>();
    Expr leaf = expression;
    for (Expr first = firstOperand(leaf); first != null; first = firstOperand(leaf)) {
      waiting.push(leaf);
      leaf = first;
    }
    Value value = leafValue(leaf);
    for (Expr node : waiting) {
      value = finish(node, value);
    }
    return value;
  }

  private static @Nullable Expr firstOperand(Expr node) {
    if (node instanceof Expr.Binary binary) {
      return binary.left();
    } else if (node instanceof Expr.Unary unary) {
      return unary.operand();
    } else if (node instanceof Expr.Retype retype) {
      return retype.operand();
    } else if (node instanceof Expr.Load load) {
      return load.place().address();
    } else if (node instanceof Expr.Clear clear) {
      return clear.address();
    } else if (node instanceof Expr.Sequence sequence) {
      return sequence.first();
    } else if (node instanceof Expr.Conditional conditional) {
      return conditional.condition();
    }
    return node instanceof Expr.Call call ? call.callee() : null;
  }

  private Value leafValue(Expr node) {
    if (node instanceof Expr.Literal literal) {
      return new Constant(literal.type().irType(), literal.bits());
    } else if (node instanceof Expr.AddressOf address) {
      return accesses.addressOf(address.entity());
    } else if (node instanceof Expr.Assign assign) {
      return assign(assign);
    } else if (node instanceof Expr.Argument argument) {
      boolean afterResult = function.parameters().get(0).name().equals(Function.RESULT_PARAMETER);
      return function.parameters().get(argument.index() + (afterResult ? 1 : 0));
    } else if (node instanceof Expr.Nullary nullary) {
      return flow.at(nullary.location()).emit(nullary.opcode(), nullary.type().irType());
    } else if (node instanceof Expr.After after) {
      statements.accept(after.statements());
      return value(after.result());
    }
    var once = (Expr.Shared) node;
    Value value = shared.get(once);
    if (value == null) {
      value = value(once.operand());
      shared.put(once, value);
    }
    return value;
  }

  /** Builds the rest of a node whose first operand is built. */
  private Value finish(Expr node, Value first) {
    if (node instanceof Expr.Binary binary) {
      Value second = value(binary.right());
      List<Value> operands = binary.swapped() ? List.of(second, first) : List.of(first, second);
      return flow.at(binary.location()).emit(binary.opcode(), binary.type().irType(), operands);
    } else if (node instanceof Expr.Unary unary) {
      return flow.at(unary.location()).emit(unary.opcode(), unary.type().irType(), first);
    } else if (node instanceof Expr.Load load) {
      return accesses.load(load.place(), first);
    } else if (node instanceof Expr.Clear clear) {
      accesses.clear(first, clear.bytes(), clear.location());
      return NO_VALUE;
    } else if (node instanceof Expr.Sequence sequence) {
      return value(sequence.second());
    } else if (node instanceof Expr.Conditional conditional) {
      return choose(conditional, first);
    } else if (node instanceof Expr.Call call) {
      return call(call, first, arguments(call));
    }
    return first;
  }

  private Value assign(Expr.Assign assign) {
    Value address;
    Value value;
    if (assign.value() instanceof Expr.Call call) {
      // gcc finds the place between a call's arguments and the call itself.
      Value callee = value(call.callee());
      List<Value> arguments = arguments(call);
      address = value(assign.place().address());
      value = call(call, callee, arguments);
    } else {
      value = value(assign.value());
      address = value(assign.place().address());
    }
    accesses.store(assign.place(), address, value, assign.location());
    return assign.type().isAggregate() ? address : value;
  }

  private Value choose(Expr.Conditional outermost, Value firstCondition) {
    Deque<OpenJoin> open = new ArrayDeque<>();
    open.push(firstArm(outermost, firstCondition));
    Expr rest = outermost.ifFalse();
    while (rest instanceof Expr.Conditional next) {
      open.push(firstArm(next, value(next.condition())));
      rest = next.ifFalse();
    }
    Value value = value(rest);
    for (OpenJoin pending : open) {
      Block secondEnd = flow.open();
      flow.enter(pending.join());
      CType type = pending.source().type();
      if (!type.isVoid()) {
        Instruction phi = flow.at(pending.source().location()).phi(type.irType());
        phi.addIncoming(pending.firstEnd(), pending.firstValue());
        phi.addIncoming(secondEnd, value);
        value = phi;
      }
    }
    return value;
  }

  private OpenJoin firstArm(Expr.Conditional conditional, Value condition) {
    Block first = flow.newBlock("true");
    Block second = flow.newBlock("false");
    Block join = flow.newBlock("join");
    flow.branch(condition, first, second, conditional.location());
    flow.enter(first);
    Value value = value(conditional.ifTrue());
    Block end = flow.open();
    flow.fallTo(join);
    flow.enter(second);
    return new OpenJoin(conditional, join, end, value);
  }

  private List<Value> arguments(Expr.Call call) {
    var values = new ArrayList<Value>();
    for (int i = call.arguments().size() - 1; i >= 0; i--) {
      Expr argument = call.arguments().get(i);
      Value value = value(argument);
      if (argument.type().isAggregate()) {
        Value copy = accesses.temporary(argument.type(), call.location());
        accesses.copy(copy, value, argument.type(), call.location());
        value = copy;
      }
      values.add(value);
    }
    if (call.type().isAggregate()) {
      values.add(accesses.temporary(call.type(), call.location()));
    }
    Collections.reverse(values);
    return values;
  }

  private Value call(Expr.Call call, Value callee, List<Value> arguments) {
    boolean aggregate = call.type().isAggregate();
    Type type = aggregate ? Type.VOID : call.type().irType();
    Value result = Calls.emit(flow.at(call.location()), type, callee, arguments);
    return aggregate ? arguments.get(0) : result;
  }
}
