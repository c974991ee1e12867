package lidc.frontend.check;

import lidc.frontend.tree.Expr;
import lidc.frontend.type.CType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.VoidType;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Opcode;
import lidc.ir.source.Location;

/**
 * Makes expression nodes, computing those whose operands are constants. So an expression is an
 * arithmetic constant exactly if it is a literal. What C leaves undefined is not computed here, so
 * that a run can warn of it.
 */
final class Fold {
  static final Expr.Literal FALSE = new Expr.Literal(IntegerType.BOOL, 0);
  static final Expr.Literal TRUE = new Expr.Literal(IntegerType.BOOL, 1);
  static final Expr NOTHING = new Expr.Retype(VoidType.VOID, FALSE);

  private Fold() {}

  static Expr.Literal size(long bytes) {
    return new Expr.Literal(IntegerType.UNSIGNED_LONG, bytes);
  }

  static Expr.Literal integer(boolean truth) {
    return new Expr.Literal(IntegerType.INT, truth ? 1 : 0);
  }

  static Expr retype(CType type, Expr operand) {
    if (operand instanceof Expr.Literal literal && !type.isVoid()) {
      return new Expr.Literal(type, literal.bits());
    }
    return new Expr.Retype(
        type, operand instanceof Expr.Retype inner && !type.isVoid() ? inner.operand() : operand);
  }

  static Expr unary(CType type, Opcode opcode, Expr operand, Location at) {
    if (operand instanceof Expr.Literal literal) {
      return evaluate(type, opcode, literal, FALSE);
    }
    return new Expr.Unary(type, opcode, operand, at);
  }

  static Expr binary(CType type, Opcode opcode, Expr left, Expr right, Location at) {
    if (left instanceof Expr.Literal a
        && right instanceof Expr.Literal b
        && isDefined(opcode, a, b)) {
      return evaluate(type, opcode, a, b);
    }
    return new Expr.Binary(type, opcode, left, right, false, at);
  }

  /** An operation on a value and a constant of the same type. */
  static Expr binary(Opcode opcode, Expr left, long right, Location at) {
    return binary(left.type(), opcode, left, new Expr.Literal(left.type(), right), at);
  }

  static Expr compare(Opcode opcode, Expr left, Expr right, boolean swapped, Location at) {
    if (left instanceof Expr.Literal a && right instanceof Expr.Literal b) {
      return evaluate(IntegerType.BOOL, opcode, swapped ? b : a, swapped ? a : b);
    }
    return new Expr.Binary(IntegerType.BOOL, opcode, left, right, swapped, at);
  }

  /** Negates a {@code _Bool}. */
  static Expr not(Expr truth, Location at) {
    return binary(Opcode.XOR, truth, 1, at);
  }

  /** Chooses between two arms of one type. */
  static Expr conditional(Expr condition, Expr ifTrue, Expr ifFalse, Location at) {
    if (condition instanceof Expr.Literal literal) {
      return literal.bits() != 0 ? ifTrue : ifFalse;
    }
    return new Expr.Conditional(ifTrue.type(), condition, ifTrue, ifFalse, at);
  }

  /** A node that may be used several times, and is evaluated once. */
  static Expr shared(Expr operand) {
    return operand instanceof Expr.Literal || operand instanceof Expr.AddressOf
        ? operand
        : new Expr.Shared(operand);
  }

  private static boolean isDefined(Opcode opcode, Expr.Literal left, Expr.Literal right) {
    if (opcode.isShift()) {
      return Long.compareUnsigned(right.bits(), left.type().irType().width()) < 0;
    }
    return !opcode.isDivision() || right.bits() != 0;
  }

  private static Expr evaluate(CType type, Opcode opcode, Expr.Literal a, Expr.Literal b) {
    return new Expr.Literal(
        type, Arithmetic.evaluate(opcode, type.irType(), a.type().irType(), a.bits(), b.bits(), 0));
  }
}
