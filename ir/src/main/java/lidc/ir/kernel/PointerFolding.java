package lidc.ir.kernel;

import java.util.List;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;
import lidc.ir.flow.Folding;
import lidc.ir.opt.PromoteVariables;
import org.jspecify.annotations.Nullable;

/**
 * The little optimisation that binding needs, and that the ports may depend on: locals become
 * values, constants fold, and a pointer that can only be one address becomes that address. No
 * access of any other object goes, and no branch.
 */
final class PointerFolding {
  private PointerFolding() {}

  /** Each round frees the locals whose addresses were held by those of the round before. */
  static void promoteAndFold(Function body) {
    int locals;
    do {
      locals = body.locals().size();
      new PromoteVariables().run(body);
    } while (fold(body) || body.locals().size() < locals);
  }

  /** Says whether a pointer was replaced. */
  private static boolean fold(Function body) {
    boolean replacedPointer = false;
    for (Instruction instruction : BlockOrder.instructions(body)) {
      Value simpler = simpler(instruction);
      if (simpler != null) {
        replacedPointer |= simpler.type().isPointer();
        instruction.replaceWith(simpler);
      }
    }
    return replacedPointer;
  }

  private static @Nullable Value simpler(Instruction instruction) {
    List<Value> operands = instruction.operands();
    if (instruction.opcode() == Opcode.PHI) {
      List<Value> distinct =
          operands.stream().filter(value -> !value.equals(instruction)).distinct().toList();
      return distinct.size() == 1 ? distinct.get(0) : null;
    }
    if (instruction.opcode() == Opcode.BITCAST
        && operands.get(0) instanceof Instruction cast
        && cast.opcode() == Opcode.BITCAST
        && cast.operand(0).type().equals(instruction.type())) {
      return cast.operand(0);
    }
    if (instruction.opcode() == Opcode.OFFSET
        && operands.get(1) instanceof Constant bytes
        && bytes.bits() == 0) {
      return operands.get(0);
    }
    if (instruction.opcode().isPure() && operands.stream().allMatch(Constant.class::isInstance)) {
      return Folding.fold(instruction, operand -> ((Constant) operand).bits());
    }
    return null;
  }
}
