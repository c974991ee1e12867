package lidc.ir.cdfg;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** The operations. {@link Arithmetic} defines the pure ones, for all operands. */
public enum Opcode {
  // Two integers of the result's type.
  ADD,
  SUB,
  MUL,
  SDIV,
  UDIV,
  SREM,
  UREM,
  AND,
  OR,
  XOR,
  /** The upper half of the full product. */
  SMULH,
  UMULH,

  // An integer of the result's type, and a count of any integer type.
  SHL,
  LSHR,
  ASHR,

  // Two integers or two pointers of one type; the result is an i1.
  EQ,
  NE,
  SLT,
  SLE,
  ULT,
  ULE,

  // One integer, to a strictly narrower or wider one.
  TRUNC,
  ZEXT,
  SEXT,

  /** An i1, the value if it is true, the value if it is false. */
  SELECT,
  /** The same bits under another type of the same width. */
  BITCAST,
  /** A pointer plus an i64 number of bytes. */
  OFFSET,

  FADD,
  FSUB,
  FMUL,
  FDIV,
  FSQRT,

  // Two floats; the result is an i1, which is false if either is NaN.
  FEQ,
  FLT,
  FLE,

  // Conversions between floats and i32 or i64, and between the two float types.
  SITOF,
  UITOF,
  FTOSI,
  FTOUI,
  FCONVERT,

  /** One operand for each predecessor, which {@link Instruction#blocks} names. */
  PHI,
  /** A pointer. The result is a whole number of bytes wide, or an i1 held in one byte. */
  LOAD,
  /** A pointer and a value. */
  STORE,
  /** The callee's address and the arguments. A variadic callee's extra ones follow, promoted. */
  CALL,
  /**
   * An i64 number of bytes; gives a zeroed object that lasts until the function returns. With 1 as
   * a second operand, it lasts only until this instruction runs again.
   */
  ALLOCATE,
  /** Gives a pointer to the running function's extra arguments, eight bytes each. */
  VARARGS,
  /**
   * An index, as wide as the address of {@link Instruction#memory}. A second operand, invariant in
   * the read's loop, is taken from the distance of its {@link Leeway}.
   */
  READ,
  /** An index, a word, and if the memory is partly written, one bit for each byte to write. */
  WRITE,

  /** Goes to its one block. */
  JUMP,
  /** An i1; goes to the first block if it is true, and else to the second, which is another. */
  BRANCH,
  /** The results: at most one in a C function, and one for each output in a kernel. */
  RETURN;

  private static final Set<Opcode> IMPURE = EnumSet.range(PHI, RETURN);
  private static final Set<Opcode> FLOAT = EnumSet.range(FADD, FCONVERT);
  private static final Set<Opcode> COMMUTATIVE =
      EnumSet.of(ADD, MUL, AND, OR, XOR, SMULH, UMULH, EQ, NE, FEQ);

  /** Whether the result depends on the operands alone, so that it may be computed anywhere. */
  public boolean isPure() {
    return !IMPURE.contains(this);
  }

  /** Whether the operands may change places. Those of a float sum may not: the first NaN wins. */
  public boolean isCommutative() {
    return COMMUTATIVE.contains(this);
  }

  public boolean isTerminator() {
    return this == JUMP || this == BRANCH || this == RETURN;
  }

  public boolean isDivision() {
    return this == SDIV || this == UDIV || this == SREM || this == UREM;
  }

  /** Whether this computes with floats, compares them or converts them. */
  public boolean isFloatOperation() {
    return FLOAT.contains(this);
  }

  public boolean isShift() {
    return this == SHL || this == LSHR || this == ASHR;
  }

  public String mnemonic() {
    return name().toLowerCase(Locale.ROOT);
  }
}
