package lidc.ir.opt;

import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;

/** A rough measure, in adders, of what an instruction takes in time and area. */
public final class Cost {
  private static final int WIRING = 0;
  private static final int SIMPLE = 1;
  private static final int MEMORY = 2;
  private static final int MULTIPLIER = 8;
  private static final int LONG_PIPELINE = 32;

  private Cost() {}

  public static int of(Instruction instruction) {
    boolean byConstant = instruction.operands().stream().anyMatch(Constant.class::isInstance);
    return switch (instruction.opcode()) {
      case TRUNC, ZEXT, SEXT, BITCAST, PHI, JUMP, BRANCH, RETURN -> WIRING;
      case SHL, LSHR, ASHR -> instruction.operand(1) instanceof Constant ? WIRING : SIMPLE;
      case AND, OR, XOR -> byConstant ? WIRING : SIMPLE;
      case ADD, SUB, OFFSET, SELECT, EQ, NE, SLT, SLE, ULT, ULE, FEQ, FLT, FLE -> SIMPLE;
      case READ, WRITE -> MEMORY;
      case MUL -> byConstant ? MEMORY : MULTIPLIER;
      case SMULH, UMULH -> MULTIPLIER;
      default -> LONG_PIPELINE;
    };
  }

  /** Whether the instruction takes several cycles. */
  public static boolean isSlow(Instruction instruction) {
    return of(instruction) >= MULTIPLIER;
  }

  /** Whether the instruction may also run where the program does not run it. Reads never fault. */
  public static boolean isHarmless(Instruction instruction) {
    return instruction.opcode().isPure()
        || (instruction.opcode() == Opcode.READ && !instruction.isVolatile());
  }

  /**
   * Whether all of a block between its phis and its terminator is harmless, and within a budget.
   */
  static boolean isHarmlessWithin(Block block, int budget) {
    int total = 0;
    for (Instruction instruction : block.instructions()) {
      total += of(instruction);
      boolean control = instruction.opcode() == Opcode.PHI || instruction.opcode().isTerminator();
      if (total > budget || !(control || isHarmless(instruction))) {
        return false;
      }
    }
    return true;
  }
}
