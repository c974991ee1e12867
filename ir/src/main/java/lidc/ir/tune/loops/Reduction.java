package lidc.ir.tune.loops;

import java.util.Optional;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.depend.Subscripts;
import lidc.ir.region.Region;

/**
 * A carried integer into which each trip folds one term, and that the loop uses for nothing else.
 * Its terms may come in any order.
 */
record Reduction(Region.Carried value, Opcode operation) {
  static Optional<Reduction> of(Region.Carried value, Region.Loop loop) {
    if (!(value.next() instanceof Instruction next) || Subscripts.stepOf(value) != 0) {
      return Optional.empty();
    }
    boolean folds =
        next.opcode() == Opcode.SUB
            ? next.operand(0).equals(value.phi())
            : next.operands().contains(value.phi());
    return operationOf(next)
        .filter(
            operation ->
                folds
                    && value.phi().userCount() == 1
                    && Steps.used(loop)
                            .filter(used -> used.equals(value.phi()) || used.equals(next))
                            .count()
                        == 2)
        .map(operation -> new Reduction(value, operation));
  }

  /** The associative integer operation of which an instruction is a case; a difference is a sum. */
  static Optional<Opcode> operationOf(Instruction instruction) {
    return switch (instruction.opcode()) {
      case ADD, SUB -> Optional.of(Opcode.ADD);
      case MUL, AND, OR, XOR -> Optional.of(instruction.opcode());
      default -> Optional.empty();
    };
  }

  Constant identity() {
    return new Constant(
        value.phi().type(), operation == Opcode.MUL ? 1 : operation == Opcode.AND ? -1 : 0);
  }
}
