package lidc.ir.flow;

import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;

/**
 * An integer seen as another of its type plus a constant, with wrap-around.
 *
 * @param offset the constant, read as a signed number
 */
public record Displaced(Value base, long offset) {
  /** Looks through one addition or subtraction of a constant, also one done in a wider type. */
  public static Displaced of(Value value) {
    if (value instanceof Instruction cut && cut.opcode() == Opcode.TRUNC) {
      Displaced wide = ofSum(cut.operand(0));
      if (wide.base instanceof Instruction extension
          && (extension.opcode() == Opcode.ZEXT || extension.opcode() == Opcode.SEXT)
          && extension.operand(0).type().equals(value.type())) {
        return new Displaced(extension.operand(0), value.type().signed(wide.offset));
      }
    }
    return ofSum(value);
  }

  private static Displaced ofSum(Value value) {
    if (value instanceof Instruction sum
        && (sum.opcode() == Opcode.ADD || sum.opcode() == Opcode.SUB)
        && sum.operand(1) instanceof Constant constant) {
      long offset = sum.opcode() == Opcode.ADD ? constant.bits() : -constant.bits();
      return new Displaced(sum.operand(0), sum.type().signed(offset));
    }
    return new Displaced(value, 0);
  }
}
