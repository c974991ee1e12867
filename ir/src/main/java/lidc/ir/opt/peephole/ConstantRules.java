package lidc.ir.opt.peephole;

import static lidc.ir.opt.peephole.Patterns.as;
import static lidc.ir.opt.peephole.Patterns.asExtension;
import static lidc.ir.opt.peephole.Patterns.zero;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Folding;
import org.jspecify.annotations.Nullable;

/** Folds operations on constants, and puts the constant of a commutative operation on the right. */
final class ConstantRules implements Rules {
  @Override
  public @Nullable Value rewrite(Instruction instruction, Builder build) {
    Opcode opcode = instruction.opcode();
    if (!opcode.isPure() || opcode == Opcode.SELECT) {
      return null;
    }
    List<Value> operands = instruction.operands();
    Value first = operands.get(0);
    if (first instanceof Undefined && (opcode == Opcode.TRUNC || opcode == Opcode.BITCAST)) {
      return new Undefined(instruction.type());
    }
    // Other results may have defined bits, such as those that a mask clears.
    if (operands.stream().anyMatch(Undefined.class::isInstance)) {
      return build.emit(
          opcode,
          instruction.type(),
          operands.stream().map(x -> x instanceof Undefined ? zero(x) : x).toList());
    }
    if (operands.stream().allMatch(Constant.class::isInstance)) {
      return Folding.fold(instruction, operand -> ((Constant) operand).bits());
    }
    if (opcode.isCommutative() && first instanceof Constant) {
      return build.emit(opcode, instruction.type(), operands.get(1), first);
    }
    return foldIntoSelect(instruction, build);
  }

  /** {@code (c ? 2 : 3) + 1} is {@code c ? 3 : 4}. */
  private static @Nullable Value foldIntoSelect(Instruction instruction, Builder build) {
    List<Value> variables = new ArrayList<>(instruction.operands());
    variables.removeIf(Constant.class::isInstance);
    Instruction select = variables.size() == 1 ? as(variables.get(0), Opcode.SELECT) : null;
    if (select == null
        || asExtension(instruction) != null
        || !(select.operand(1) instanceof Constant ifTrue)
        || !(select.operand(2) instanceof Constant ifFalse)) {
      return null;
    }
    return build.select(
        select.operand(0), foldWith(instruction, ifTrue), foldWith(instruction, ifFalse));
  }

  private static Constant foldWith(Instruction instruction, Constant chosen) {
    return Folding.fold(instruction, x -> (x instanceof Constant own ? own : chosen).bits());
  }
}
