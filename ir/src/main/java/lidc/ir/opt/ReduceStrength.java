package lidc.ir.opt;

import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;
import org.jspecify.annotations.Nullable;

/**
 * Turns multiplications by constants into shifts and adders, divisions by constants into
 * multiplications, and tests of a sign into a wire. Keeps the structured form.
 */
public final class ReduceStrength implements FunctionPass {
  @Override
  public String name() {
    return "reduce-strength";
  }

  @Override
  public void run(Function function) {
    for (Instruction instruction : BlockOrder.instructions(function)) {
      Value reduced = reduce(instruction, Builder.before(instruction));
      if (reduced != null) {
        instruction.replaceWith(reduced);
      }
    }
  }

  private static @Nullable Value reduce(Instruction instruction, Builder build) {
    Opcode opcode = instruction.opcode();
    if (opcode == Opcode.SLT && instruction.operand(0).type().isInteger()) {
      return signTest(instruction.operand(0), instruction.operand(1), build);
    }
    if (!(opcode == Opcode.MUL || opcode.isDivision())
        || !(instruction.operand(1) instanceof Constant constant)
        || constant.bits() == 0) {
      return null;
    }
    Value x = instruction.operand(0);
    if (opcode == Opcode.MUL) {
      return ConstantProduct.emit(x, constant, build);
    }
    Value quotient =
        opcode == Opcode.SDIV || opcode == Opcode.SREM
            ? ConstantQuotient.signed(x, constant, build)
            : ConstantQuotient.unsigned(x, constant, build);
    return opcode == Opcode.SDIV || opcode == Opcode.UDIV
        ? quotient
        : build.binary(Opcode.SUB, x, ConstantProduct.emit(quotient, constant, build));
  }

  private static @Nullable Value signTest(Value left, Value right, Builder build) {
    if (right.equals(new Constant(right.type(), 0))) {
      return signOf(left, build);
    }
    return left.equals(new Constant(left.type(), -1)) ? build.not(signOf(right, build)) : null;
  }

  private static Value signOf(Value x, Builder build) {
    return build.resize(build.binary(Opcode.LSHR, x, x.type().width() - 1), Type.I1, false);
  }
}
