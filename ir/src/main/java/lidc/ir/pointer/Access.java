package lidc.ir.pointer;

import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Variable;

/**
 * A load or a store that reaches one object.
 *
 * @param stride where in the object it starts
 */
public record Access(Function function, Instruction instruction, Variable object, Stride stride) {
  public boolean isLoad() {
    return instruction.opcode() == Opcode.LOAD;
  }

  public Type type() {
    return isLoad() ? instruction.type() : instruction.operand(1).type();
  }

  public int size() {
    return type().bytes();
  }

  /** Whether it is always at one place within the first {@code bytes} of its object. */
  public boolean isFixedWithin(long bytes) {
    return stride.isExact() && stride.residue() >= 0 && stride.residue() + size() <= bytes;
  }
}
