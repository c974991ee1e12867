package lidc.frontend.type;

import lidc.ir.cdfg.Type;

/** A C type without its outermost qualifiers. An enumeration is the integer type that holds it. */
public sealed interface CType
    permits VoidType, IntegerType, FloatType, PointerType, ArrayType, StructType, FunctionType {
  /** The size of the largest object, in bytes. */
  long LARGEST = 1L << 30;

  /** Bytes, if the type is complete and of fixed size. As in gcc, 1 for void and functions. */
  long size();

  default int alignment() {
    return (int) size();
  }

  /** The type of a value in the CDFG, where an aggregate is its address. */
  default Type irType() {
    return Type.POINTER;
  }

  /** Whether objects of this type can be made. */
  default boolean isComplete() {
    return true;
  }

  /** Whether the size is known only at run time. */
  default boolean hasVariableSize() {
    return false;
  }

  default boolean isArithmetic() {
    return this instanceof IntegerType || this instanceof FloatType;
  }

  default boolean isScalar() {
    return isArithmetic() || this instanceof PointerType;
  }

  default boolean isAggregate() {
    return this instanceof ArrayType || this instanceof StructType;
  }

  default boolean isVoid() {
    return this instanceof VoidType;
  }

  default boolean isSigned() {
    return this instanceof IntegerType integer && integer.signed();
  }

  default Qualified unqualified() {
    return new Qualified(this, false, false, 0);
  }

  default PointerType pointer() {
    return new PointerType(unqualified());
  }

  /** The type as a message names it. */
  default String quoted() {
    return "'" + TypeNames.of(unqualified()) + "'";
  }
}
