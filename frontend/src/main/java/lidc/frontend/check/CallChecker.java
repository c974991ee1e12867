package lidc.frontend.check;

import static lidc.frontend.syntax.CToken.at;

import java.util.ArrayList;
import java.util.List;
import lidc.frontend.syntax.CParser.AssignmentContext;
import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.frontend.type.CType;
import lidc.frontend.type.FloatType;
import lidc.frontend.type.FunctionType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.PointerType;
import lidc.frontend.type.VoidType;
import lidc.ir.cdfg.Opcode;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;

/** Checks calls, and expands the builtins that are no functions. */
final class CallChecker {
  private final UnitChecker unit;

  CallChecker(UnitChecker unit) {
    this.unit = unit;
  }

  Expr call(Expr function, List<AssignmentContext> nodes, Location parenthesis) {
    Entity entity = Places.entityOf(function);
    Location at = entity == null ? parenthesis : ((Expr.Place) function).location();
    String name = entity == null ? "the function" : "'" + entity.name() + "'";
    Expr callee = Places.read(function, at);
    if (!(callee.type() instanceof PointerType pointer
        && pointer.target().type() instanceof FunctionType type)) {
      throw new Rejection(at, "cannot call a value of type " + function.type().quoted());
    }
    int fixed = type.parameters().size();
    if (type.prototyped() && (type.variadic() ? nodes.size() < fixed : nodes.size() != fixed)) {
      Diagnostic error = wrongCount(name, fixed, nodes.size(), at);
      throw new Rejection(
          entity == null
              ? error
              : error.withNote(entity.location(), "it is declared as " + type.quoted()));
    }
    if (!type.result().isVoid()) {
      Places.requireValues(type.result(), at);
    }
    var arguments = new ArrayList<Expr>();
    for (AssignmentContext node : nodes) {
      Expr value = unit.expressions.value(node);
      int index = arguments.size();
      String role = "argument " + (index + 1) + " of " + name;
      if (value.type().isVoid()) {
        throw new Rejection(at(node), role + " has type 'void'");
      }
      CType passed =
          index < fixed ? type.parameters().get(index) : Conversions.argumentType(value.type());
      arguments.add(unit.conversions.assign(value, passed, role, at(node)));
    }
    return new Expr.Call(type.result(), callee, arguments, at);
  }

  /** A call of a name that has no declaration: a builtin, or an implicitly declared function. */
  Expr undeclared(String name, List<AssignmentContext> nodes, Location at) {
    var builtin = new Builtin(name, nodes, at);
    return switch (name) {
      case "__builtin_va_start" -> startArguments(builtin);
      case "__builtin_va_copy" -> Variadics.copy(operand(builtin, 0, 2), value(builtin, 1, 2), at);
      case "__builtin_va_end" -> Fold.retype(VoidType.VOID, value(builtin, 0, 1));
      case "__builtin_expect" -> expect(builtin);
      case "__builtin_constant_p" -> Fold.integer(value(builtin, 0, 1) instanceof Expr.Literal);
      case "__builtin_choose_expr" -> choose(builtin);
      case "__builtin_assume_aligned" -> argument(builtin, VoidType.VOID.pointer(), 2);
      case "__builtin_prefetch" ->
          Fold.retype(VoidType.VOID, value(builtin, 0, Math.max(nodes.size(), 1)));
      case "__builtin_alloca", "alloca" ->
          new Expr.Unary(
              VoidType.VOID.pointer(),
              Opcode.ALLOCATE,
              argument(builtin, IntegerType.UNSIGNED_LONG, 1),
              at);
      case "__builtin_inf", "__builtin_huge_val" ->
          Numbers.floating(FloatType.DOUBLE, Double.POSITIVE_INFINITY);
      case "__builtin_inff", "__builtin_huge_valf" ->
          Numbers.floating(FloatType.FLOAT, Double.POSITIVE_INFINITY);
      case "__builtin_nan" -> Numbers.floating(FloatType.DOUBLE, Double.NaN);
      case "__builtin_nanf" -> Numbers.floating(FloatType.FLOAT, Double.NaN);
      default -> call(unit.entities.declareImplicitly(name, at).place(at), nodes, at);
    };
  }

  private record Builtin(String name, List<AssignmentContext> arguments, Location at) {}

  private Expr startArguments(Builtin call) {
    if (!unit.functions.current("'va_start'", call.at()).functionType().variadic()) {
      throw new Rejection(call.at(), "'va_start' needs a function whose parameters end in '...'");
    }
    Expr first = new Expr.Nullary(SpecifierChecker.VA_LIST, Opcode.VARARGS, call.at());
    return Variadics.copy(operand(call, 0, 2), first, call.at());
  }

  private Expr expect(Builtin call) {
    Expr hint = value(call, 1, 2);
    Expr value = argument(call, IntegerType.LONG, 2);
    return hint instanceof Expr.Literal ? value : new Expr.Sequence(hint, value);
  }

  private Expr choose(Builtin call) {
    if (!(value(call, 0, 3) instanceof Expr.Literal condition)) {
      throw new Rejection(call.at(), "argument 1 of '" + call.name() + "' must be a constant");
    }
    return operand(call, condition.bits() != 0 ? 1 : 2, 3);
  }

  /** The first of {@code count} arguments, converted. */
  private Expr argument(Builtin call, CType type, int count) {
    String role = "argument 1 of '" + call.name() + "'";
    return unit.conversions.assign(value(call, 0, count), type, role, call.at());
  }

  private Expr value(Builtin call, int index, int count) {
    return unit.entities.valueOf(operand(call, index, count), call.at());
  }

  private Expr operand(Builtin call, int index, int count) {
    if (call.arguments().size() != count) {
      throw new Rejection(
          wrongCount("'" + call.name() + "'", count, call.arguments().size(), call.at()));
    }
    return unit.expressions.assignment(call.arguments().get(index));
  }

  private static Diagnostic wrongCount(String name, int expected, int given, Location at) {
    String amount = given < expected ? "too few" : "too many";
    return Diagnostic.error(
        at, amount + " arguments to " + name + ": expected " + expected + ", have " + given);
  }
}
