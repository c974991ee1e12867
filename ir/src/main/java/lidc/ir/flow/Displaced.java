package lidc.ir.flow;

import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;

/**
 * An integer seen as another one plus a constant, with wrap-around.
 *
 * @param offset the constant, read as a signed number
 */
public record Displaced(Value base, long offset) {
  /** Looks through one addition or subtraction of a constant. */
  public static Displaced of(Value value) {
    if (value instanceof Instruction sum
        && (sum.opcode() == Opcode.ADD || sum.opcode() == Opcode.SUB)
        && sum.operand(1) instanceof Constant constant) {
      long offset = sum.opcode() == Opcode.ADD ? constant.bits() : -constant.bits();
      return new Displaced(sum.operand(0), sum.type().signed(offset));
    }
    return new Displaced(value, 0);
  }
}
