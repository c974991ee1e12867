package lidc.ir.flow;

import java.util.Arrays;
import java.util.function.ToLongFunction;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;

/** Evaluates instructions at compile time. */
public final class Folding {
  private Folding() {}

  /** The result of a pure instruction, given the bits of each operand. */
  public static Constant fold(Instruction instruction, ToLongFunction<Value> bitsOf) {
    var bits = new long[3];
    Arrays.setAll(
        bits,
        i -> i < instruction.operands().size() ? bitsOf.applyAsLong(instruction.operand(i)) : 0);
    Type type = instruction.type();
    Type from = instruction.operand(0).type();
    return new Constant(
        type, Arithmetic.evaluate(instruction.opcode(), type, from, bits[0], bits[1], bits[2]));
  }
}
