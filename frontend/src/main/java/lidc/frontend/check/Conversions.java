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
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;

/** C's conversions between the types of values, spelled out as operations of the CDFG. */
final class Conversions {
  private final Diagnostics diagnostics;

  Conversions(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /**
   * Converts as an assignment does.
   *
   * @param role what the value is, for messages: "argument 1 of 'f'"
   */
  Expr assign(Expr value, CType to, String role, Location at) {
    CType from = value.type();
    if (!isConvertible(from, to)) {
      throw new Rejection(at, mismatch(role, from, to));
    }
    if (to instanceof PointerType target && from instanceof PointerType source) {
      if (!pointAlike(source, target)) {
        diagnostics.warning(at, mismatch(role, from, to));
      }
    } else if (to instanceof PointerType
        ? !isNull(value)
        : from instanceof PointerType && !to.equals(IntegerType.BOOL)) {
      diagnostics.warning(at, mismatch(role, from, to) + "; add a cast if that is meant");
    }
    return convert(value, to, at);
  }

  private static String mismatch(String role, CType from, CType to) {
    return role + " has type " + from.quoted() + ", but " + to.quoted() + " is expected";
  }

  /** Whether gcc converts between two pointers without a word. It lets signs differ. */
  private static boolean pointAlike(PointerType p, PointerType q) {
    CType a = p.target().type();
    CType b = q.target().type();
    return a.isVoid()
        || b.isVoid()
        || (a instanceof IntegerType && a.irType().equals(b.irType()))
        || Compatibility.compatible(a, b);
  }

  static Expr cast(Expr value, CType to, Location at) {
    if (to.isVoid()) {
      return Fold.retype(to, value);
    }
    if (!isConvertible(value.type(), to)) {
      throw new Rejection(at, "cannot cast " + value.type().quoted() + " to " + to.quoted());
    }
    return convert(value, to, at);
  }

  private static boolean isConvertible(CType from, CType to) {
    if (!from.isScalar() || !to.isScalar()) {
      return to instanceof StructType && to.equals(from);
    }
    return (from.isArithmetic() && to.isArithmetic())
        || !(from instanceof FloatType || to instanceof FloatType);
  }

  static boolean isNull(Expr value) {
    return value instanceof Expr.Literal literal
        && literal.bits() == 0
        && (value.type() instanceof IntegerType || VoidType.VOID.pointer().equals(value.type()));
  }

  /** Converts a value to a type that it is known to be convertible to. */
  static Expr convert(Expr value, CType to, Location at) {
    CType from = value.type();
    Places.requireValues(to, at);
    if (to instanceof PointerType) {
      return from instanceof PointerType
          ? Fold.retype(to, value)
          : Fold.unary(to, Opcode.BITCAST, convert(value, IntegerType.LONG, at), at);
    }
    if (to.equals(from)) {
      return value;
    }
    if (to.equals(IntegerType.BOOL)) {
      return truth(value, at);
    }
    if (from instanceof PointerType) {
      return convert(Fold.unary(IntegerType.LONG, Opcode.BITCAST, value, at), to, at);
    }
    if (from instanceof IntegerType source) {
      if (to instanceof IntegerType target) {
        return resize(value, source, target, at);
      }
      IntegerType word = wordFor(source);
      Opcode opcode = word.signed() ? Opcode.SITOF : Opcode.UITOF;
      return Fold.unary(to, opcode, convert(value, word, at), at);
    }
    if (to instanceof IntegerType target) {
      IntegerType word = wordFor(target);
      Opcode opcode = word.signed() ? Opcode.FTOSI : Opcode.FTOUI;
      return convert(Fold.unary(word, opcode, value, at), to, at);
    }
    return Fold.unary(to, Opcode.FCONVERT, value, at);
  }

  private static Expr resize(Expr value, IntegerType from, IntegerType to, Location at) {
    if (from.width() == to.width()) {
      return Fold.retype(to, value);
    }
    Opcode extension = from.signed() ? Opcode.SEXT : Opcode.ZEXT;
    return Fold.unary(to, to.width() < from.width() ? Opcode.TRUNC : extension, value, at);
  }

  /** The promoted type, with a wide bit-field's rounded up to 64 bits. */
  private static IntegerType wordFor(IntegerType type) {
    if (type.width() <= Integer.SIZE || type.width() == Long.SIZE) {
      return type.promoted();
    }
    return type.signed() ? IntegerType.LONG : IntegerType.UNSIGNED_LONG;
  }

  /** Whether a scalar is not zero, as a {@code _Bool}. */
  static Expr truth(Expr value, Location at) {
    CType type = value.type();
    if (!type.isScalar()) {
      throw new Rejection(at, "a condition must be a number or a pointer, not " + type.quoted());
    }
    if (type.equals(IntegerType.BOOL)) {
      return value;
    }
    if (value instanceof Expr.Unary widened
        && widened.opcode() == Opcode.ZEXT
        && widened.operand().type().equals(IntegerType.BOOL)) {
      return widened.operand();
    }
    if (type instanceof PointerType && AddressConstant.of(value) != null) {
      return Fold.TRUE;
    }
    Expr zero = new Expr.Literal(type, 0);
    return type instanceof FloatType
        ? Fold.not(Fold.compare(Opcode.FEQ, value, zero, false, at), at)
        : Fold.compare(Opcode.NE, value, zero, false, at);
  }

  /** The integer promotions. */
  static Expr promote(Expr value, Location at) {
    return value.type() instanceof IntegerType type ? convert(value, type.promoted(), at) : value;
  }

  /** The type in which a value is passed where no prototype says. */
  static CType argumentType(CType type) {
    if (type instanceof IntegerType integer) {
      return wordFor(integer);
    }
    return type == FloatType.FLOAT ? FloatType.DOUBLE : type;
  }

  /** The type to which the usual arithmetic conversions bring two numbers. */
  static CType common(CType a, CType b) {
    if (a instanceof IntegerType first && b instanceof IntegerType second) {
      return IntegerType.common(first, second);
    }
    return a == FloatType.DOUBLE || b == FloatType.DOUBLE ? FloatType.DOUBLE : FloatType.FLOAT;
  }
}
