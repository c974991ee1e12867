package lidc.frontend.check;

import lidc.frontend.tree.Expr;
import lidc.frontend.type.CType;
import lidc.frontend.type.Compatibility;
import lidc.frontend.type.FloatType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.PointerType;
import lidc.frontend.type.StructType;
import lidc.frontend.type.VoidType;
import lidc.ir.cdfg.Opcode;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** The types and meanings of C's operators on values. */
final class Operators {
  private Operators() {}

  /** One of {@code + - ~ !}. */
  static Expr unary(String operator, Expr operand, Location at) {
    CType type = operand.type();
    if (operator.equals("!") && type.isScalar()) {
      return asInt(Fold.not(Conversions.truth(operand, at), at), at);
    }
    if (!(operator.equals("~") ? type instanceof IntegerType : type.isArithmetic())) {
      throw new Rejection(at, "invalid operand to unary '" + operator + "': " + type.quoted());
    }
    Expr value = Conversions.promote(operand, at);
    return switch (operator) {
      case "~" -> Fold.binary(Opcode.XOR, value, -1, at);
      case "-" -> negate(value, at);
      default -> value;
    };
  }

  private static Expr negate(Expr value, Location at) {
    CType type = value.type();
    if (type instanceof IntegerType) {
      return Fold.binary(type, Opcode.SUB, new Expr.Literal(type, 0), value, at);
    }
    IntegerType word = type == FloatType.FLOAT ? IntegerType.INT : IntegerType.LONG;
    Expr bits = Fold.unary(word, Opcode.BITCAST, value, at);
    Expr flipped = Fold.binary(Opcode.XOR, bits, 1L << (word.width() - 1), at);
    return Fold.unary(type, Opcode.BITCAST, flipped, at);
  }

  static Expr binary(String operator, Expr left, Expr right, Location at) {
    Expr result =
        switch (operator) {
          case "&&", "||" -> logical(operator, left, right, at);
          case "==", "!=", "<", ">", "<=", ">=" -> comparison(operator, left, right, at);
          case "<<", ">>" -> shift(operator, left, right, at);
          default ->
              left.type().isArithmetic() && right.type().isArithmetic()
                  ? arithmetic(operator, left, right, at)
                  : pointerArithmetic(operator, left, right, at);
        };
    if (result == null) {
      throw new Rejection(
          at,
          "invalid operands to '"
              + operator
              + "': "
              + left.type().quoted()
              + " and "
              + right.type().quoted());
    }
    return result;
  }

  private static @Nullable Expr logical(String operator, Expr left, Expr right, Location at) {
    if (!left.type().isScalar() || !right.type().isScalar()) {
      return null;
    }
    Expr first = Conversions.truth(left, at);
    Expr second = Conversions.truth(right, at);
    return asInt(
        operator.equals("&&")
            ? Fold.conditional(first, second, Fold.FALSE, at)
            : Fold.conditional(first, Fold.TRUE, second, at),
        at);
  }

  private static @Nullable Expr comparison(String operator, Expr left, Expr right, Location at) {
    CType type = meeting(left.type(), right.type());
    if (type == null) {
      return null;
    }
    boolean floating = type instanceof FloatType;
    Opcode opcode =
        switch (operator) {
          case "==" -> floating ? Opcode.FEQ : Opcode.EQ;
          case "!=" -> floating ? Opcode.FEQ : Opcode.NE;
          case "<", ">" -> pick(type, Opcode.FLT, Opcode.SLT, Opcode.ULT);
          default -> pick(type, Opcode.FLE, Opcode.SLE, Opcode.ULE);
        };
    Expr a = Conversions.convert(left, type, at);
    Expr b = Conversions.convert(right, type, at);
    Expr truth = Fold.compare(opcode, a, b, operator.startsWith(">"), at);
    return asInt(floating && operator.equals("!=") ? Fold.not(truth, at) : truth, at);
  }

  /** The type in which two scalars meet: that of the usual conversions, or the pointer's. */
  private static @Nullable CType meeting(CType a, CType b) {
    if (a.isArithmetic() && b.isArithmetic()) {
      return Conversions.common(a, b);
    }
    if (!a.isScalar() || !b.isScalar() || a instanceof FloatType || b instanceof FloatType) {
      return null;
    }
    return a instanceof PointerType ? a : b;
  }

  private static @Nullable Expr shift(String operator, Expr left, Expr right, Location at) {
    if (!(left.type() instanceof IntegerType && right.type() instanceof IntegerType)) {
      return null;
    }
    Expr value = Conversions.promote(left, at);
    Opcode rightward = value.type().isSigned() ? Opcode.ASHR : Opcode.LSHR;
    Opcode opcode = operator.equals("<<") ? Opcode.SHL : rightward;
    return Fold.binary(value.type(), opcode, value, Conversions.promote(right, at), at);
  }

  private static @Nullable Expr arithmetic(String operator, Expr left, Expr right, Location at) {
    CType type = Conversions.common(left.type(), right.type());
    if (type instanceof FloatType && !"+-*/".contains(operator)) {
      return null;
    }
    Opcode opcode =
        switch (operator) {
          case "+" -> pick(type, Opcode.FADD, Opcode.ADD, Opcode.ADD);
          case "-" -> pick(type, Opcode.FSUB, Opcode.SUB, Opcode.SUB);
          case "*" -> pick(type, Opcode.FMUL, Opcode.MUL, Opcode.MUL);
          case "/" -> pick(type, Opcode.FDIV, Opcode.SDIV, Opcode.UDIV);
          case "%" -> type.isSigned() ? Opcode.SREM : Opcode.UREM;
          case "&" -> Opcode.AND;
          case "|" -> Opcode.OR;
          default -> Opcode.XOR;
        };
    Expr a = Conversions.convert(left, type, at);
    return Fold.binary(type, opcode, a, Conversions.convert(right, type, at), at);
  }

  private static @Nullable Expr pointerArithmetic(
      String operator, Expr left, Expr right, Location at) {
    boolean minus = operator.equals("-");
    if (!minus && !operator.equals("+")) {
      return null;
    }
    if (left.type() instanceof PointerType && right.type() instanceof IntegerType) {
      return Pointers.advance(left, right, minus, at);
    }
    if (!minus && left.type() instanceof IntegerType && right.type() instanceof PointerType) {
      return Pointers.advance(right, left, false, at);
    }
    return minus
            && left.type() instanceof PointerType p
            && right.type() instanceof PointerType q
            && Compatibility.compatible(p.target().type(), q.target().type())
        ? Pointers.difference(left, right, at)
        : null;
  }

  static Expr conditional(Expr condition, Expr ifTrue, Expr ifFalse, Location at) {
    CType type = armType(ifTrue, ifFalse);
    if (type == null) {
      throw new Rejection(
          at,
          "the arms of '?:' have types that do not mix: "
              + ifTrue.type().quoted()
              + " and "
              + ifFalse.type().quoted());
    }
    return Fold.conditional(
        Conversions.truth(condition, at), arm(ifTrue, type, at), arm(ifFalse, type, at), at);
  }

  private static Expr arm(Expr value, CType type, Location at) {
    if (value instanceof Expr.Conditional inner && inner.type().irType().equals(type.irType())) {
      // Retyped in place, so that a long chain stays one of conditionals alone.
      return new Expr.Conditional(
          type, inner.condition(), inner.ifTrue(), inner.ifFalse(), inner.location());
    }
    return Conversions.cast(value, type, at);
  }

  private static @Nullable CType armType(Expr ifTrue, Expr ifFalse) {
    CType a = ifTrue.type();
    CType b = ifFalse.type();
    if (a.isVoid() || b.isVoid()) {
      return VoidType.VOID;
    }
    if (a instanceof StructType) {
      return a.equals(b) ? a : null;
    }
    if (!(a instanceof PointerType p && b instanceof PointerType q)) {
      return meeting(a, b);
    }
    if (Conversions.isNull(ifTrue) || Conversions.isNull(ifFalse)) {
      return Conversions.isNull(ifTrue) ? b : a;
    }
    CType first = p.target().type();
    CType second = q.target().type();
    CType target =
        Compatibility.compatible(first, second)
            ? Compatibility.composite(first, second)
            : VoidType.VOID;
    return new PointerType(
        p.target().with(target).plus(q.target().isConst(), q.target().isVolatile()));
  }

  private static Opcode pick(CType type, Opcode floating, Opcode signed, Opcode unsigned) {
    if (type instanceof FloatType) {
      return floating;
    }
    return type.isSigned() ? signed : unsigned;
  }

  private static Expr asInt(Expr truth, Location at) {
    return Conversions.convert(truth, IntegerType.INT, at);
  }
}
