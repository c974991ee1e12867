package lidc.ir.opt.bits;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Computation.Operand;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;

/** Tells a multiplier what an instruction cannot: that a factor is extended, or stands twice. */
public final class RealWidths {
  private RealWidths() {}

  /** Each operand of the result takes the low bits of the instruction's operand at its place. */
  public static Computation of(Instruction instruction) {
    Computation wide = Computation.of(instruction);
    if (instruction.opcode() != Opcode.MUL) {
      return wide;
    }
    List<Operand> factors = new ArrayList<>();
    int count = instruction.operand(0).equals(instruction.operand(1)) ? 1 : 2;
    for (int i = 0; i < count; i++) {
      Operand factor = wide.operands().get(i);
      factors.add(
          factor.immediate().isPresent()
              ? factor
              : Operand.variable(Type.integer(Bits.signedWidth(instruction.operand(i)))));
    }
    return new Computation(Opcode.MUL, wide.result(), factors);
  }
}
