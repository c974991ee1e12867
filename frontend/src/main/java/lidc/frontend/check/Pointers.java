package lidc.frontend.check;

import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.frontend.type.ArrayType;
import lidc.frontend.type.CType;
import lidc.frontend.type.IntegerType;
import lidc.frontend.type.PointerType;
import lidc.ir.cdfg.Opcode;
import lidc.ir.source.Location;

/** Sizes of objects, and arithmetic on pointers to them. */
final class Pointers {
  private Pointers() {}

  /** The bytes of a type, computed at run time for a variable-length array. */
  static Expr sizeOf(CType type, Location at) {
    if (type.isAggregate() && !type.isComplete()) {
      throw new Rejection(at, "the size of incomplete type " + type.quoted() + " is not known");
    }
    if (!(type instanceof ArrayType array) || !type.hasVariableSize()) {
      return Fold.size(type.size());
    }
    Expr count =
        array.length() instanceof Entity length
            ? new Expr.Load(length.place(at))
            : Fold.size(array.count());
    return Fold.binary(count.type(), Opcode.MUL, count, sizeOf(array.element(), at), at);
  }

  /** A pointer plus or minus an integer. */
  static Expr advance(Expr pointer, Expr steps, boolean backward, Location at) {
    Expr size = stride(pointer, at);
    Expr bytes = Conversions.convert(steps, IntegerType.LONG, at);
    if (backward) {
      bytes = Operators.unary("-", bytes, at);
    }
    if (!Fold.size(1).equals(size)) {
      bytes = Fold.binary(IntegerType.LONG, Opcode.MUL, bytes, size, at);
    }
    return Fold.binary(pointer.type(), Opcode.OFFSET, pointer, bytes, at);
  }

  /** The number of elements from {@code right} to {@code left}. */
  static Expr difference(Expr left, Expr right, Location at) {
    AddressConstant to = AddressConstant.of(left);
    AddressConstant from = AddressConstant.of(right);
    Expr bytes =
        to != null && from != null && to.entity().equals(from.entity())
            ? new Expr.Literal(IntegerType.LONG, to.offset() - from.offset())
            : Fold.binary(
                IntegerType.LONG,
                Opcode.SUB,
                Conversions.convert(left, IntegerType.LONG, at),
                Conversions.convert(right, IntegerType.LONG, at),
                at);
    Expr size = stride(left, at);
    if (size instanceof Expr.Literal known && Long.bitCount(known.bits()) == 1) {
      int shift = Long.numberOfTrailingZeros(known.bits());
      return shift == 0 ? bytes : Fold.binary(Opcode.ASHR, bytes, shift, at);
    }
    return Fold.binary(IntegerType.LONG, Opcode.SDIV, bytes, size, at);
  }

  private static Expr stride(Expr pointer, Location at) {
    return sizeOf(((PointerType) pointer.type()).target().type(), at);
  }
}
