package lidc.ir.opt.peephole;

import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.opt.bits.Bits;
import org.jspecify.annotations.Nullable;

/** Builds narrow forms of operations, for the rules and for the passes that know more than they. */
public final class Narrowing {
  private Narrowing() {}

  /** Whether the low bits of an operation are that operation on the low bits of its operands. */
  public static boolean canTruncate(Instruction instruction, Type narrow) {
    int distance = Bits.shiftDistance(instruction);
    return switch (instruction.opcode()) {
      case ADD, SUB, MUL, AND, OR, XOR, SELECT -> true;
      case SHL -> distance >= 0 && distance < narrow.width();
      default -> false;
    };
  }

  /** The low bits of an operation for which {@link #canTruncate} holds. */
  public static Instruction truncated(Instruction wide, Type narrow, Builder build) {
    Instruction result =
        switch (wide.opcode()) {
          case SELECT ->
              build.select(
                  wide.operand(0),
                  build.resize(wide.operand(1), narrow, false),
                  build.resize(wide.operand(2), narrow, false));
          case SHL ->
              build.binary(
                  Opcode.SHL,
                  build.resize(wide.operand(0), narrow, false),
                  Bits.shiftDistance(wide));
          default -> onLowBits(wide.opcode(), wide, narrow, build);
        };
    result.setName(wide.name());
    return result;
  }

  /**
   * A narrower or an unsigned form of a division or remainder, or null if there is none.
   *
   * @param unsignedWidth from which zero extension restores both operands
   * @param signedWidth from which sign extension restores both operands
   */
  public static @Nullable Value division(
      Instruction wide, int unsignedWidth, int signedWidth, Builder build) {
    Type type = wide.type();
    boolean signed = wide.opcode() == Opcode.SDIV || wide.opcode() == Opcode.SREM;
    boolean quotient = wide.opcode() == Opcode.SDIV || wide.opcode() == Opcode.UDIV;
    // One more bit holds the -1 of a division by zero, and the least number over -1.
    boolean tame = wide.operand(1) instanceof Constant divisor && divisor.signed() > 0;
    int spare = quotient && !tame ? 1 : 0;
    if (unsignedWidth < type.width() && (signed || unsignedWidth + spare < type.width())) {
      Opcode opcode = quotient ? Opcode.UDIV : Opcode.UREM;
      Type narrow = Type.integer(unsignedWidth + spare);
      return build.resize(onLowBits(opcode, wide, narrow, build), type, spare > 0);
    }
    if (signed && signedWidth + spare < type.width()) {
      Type narrow = Type.integer(signedWidth + spare);
      return build.resize(onLowBits(wide.opcode(), wide, narrow, build), type, true);
    }
    return null;
  }

  private static Instruction onLowBits(Opcode opcode, Instruction wide, Type type, Builder build) {
    Value left = build.resize(wide.operand(0), type, false);
    boolean same = wide.operand(0).equals(wide.operand(1));
    return build.binary(opcode, left, same ? left : build.resize(wide.operand(1), type, false));
  }
}
