package lidc.ir.opt.bits;

import java.util.function.IntToLongFunction;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;

/** What a value's nearest few instructions tell of its bits. Each query takes constant time. */
public final class Bits {
  private static final int DEPTH = 4;

  private Bits() {}

  /** A mask of the bits that may be 1. */
  public static long possibleOnes(Value value) {
    return possibleOnes(value, DEPTH);
  }

  private static long possibleOnes(Value value, int depth) {
    if (value instanceof Constant constant) {
      return constant.bits();
    }
    long all = value.type().mask();
    if (depth == 0 || !(value instanceof Instruction instruction)) {
      return all;
    }
    IntToLongFunction operand = i -> possibleOnes(instruction.operand(i), depth - 1);
    int distance = shiftDistance(instruction);
    long ones =
        switch (instruction.opcode()) {
          case AND -> operand.applyAsLong(0) & operand.applyAsLong(1);
          case OR, XOR -> operand.applyAsLong(0) | operand.applyAsLong(1);
          case SELECT -> operand.applyAsLong(1) | operand.applyAsLong(2);
          case TRUNC, ZEXT -> operand.applyAsLong(0);
          case SHL -> distance < 0 ? all : operand.applyAsLong(0) << distance;
          case LSHR -> distance < 0 ? all : operand.applyAsLong(0) >>> distance;
          default -> all;
        };
    return ones & all;
  }

  /** Whether no bit can be 1 in both, so that their sum is their OR. */
  public static boolean areDisjoint(Value a, Value b) {
    return (possibleOnes(a) & possibleOnes(b)) == 0;
  }

  public static boolean isNonNegative(Value value) {
    return value.type().signed(possibleOnes(value)) >= 0;
  }

  /** A width, at least 1, from which zero extension restores the value. */
  public static int unsignedWidth(Value value) {
    return Math.max(1, length(possibleOnes(value)));
  }

  /** A width from which sign extension restores the value. */
  public static int signedWidth(Value value) {
    if (value instanceof Constant constant) {
      return length(constant.signed() < 0 ? ~constant.signed() : constant.signed()) + 1;
    }
    if (value instanceof Instruction extension && extension.opcode() == Opcode.SEXT) {
      return extension.operand(0).type().width();
    }
    int width = Math.min(value.type().width(), unsignedWidth(value) + 1);
    if (value instanceof Instruction shift && shift.opcode() == Opcode.ASHR) {
      return Math.min(width, value.type().width() - Math.max(0, shiftDistance(shift)));
    }
    return width;
  }

  /** How far a shift by a constant moves, if by less than its width; otherwise -1. */
  public static int shiftDistance(Instruction shift) {
    if (shift.opcode().isShift() && shift.operand(1) instanceof Constant count) {
      int distance = Arithmetic.shiftCount(shift.type(), count.bits());
      return distance < shift.type().width() ? distance : -1;
    }
    return -1;
  }

  /** How many low bits of its count a shift of this type looks at. */
  public static int countWidth(Type shifted) {
    return length(Arithmetic.shiftCount(shifted, -1));
  }

  /** The number of bits up to and including the highest 1. */
  public static int length(long bits) {
    return Long.SIZE - Long.numberOfLeadingZeros(bits);
  }
}
