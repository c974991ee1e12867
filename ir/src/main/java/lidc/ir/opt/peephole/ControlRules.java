package lidc.ir.opt.peephole;

import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.flow.Diamond;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Edges;
import lidc.ir.cdfg.Instruction;
import java.util.LinkedHashSet;
import org.jspecify.annotations.Nullable;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;

import static lidc.ir.opt.peephole.Patterns.complemented;

/** Removes phis that choose nothing, or nothing that a select could not, and negated branches. */
final class ControlRules implements Rules {
  private final DominatorTree dominators;

  ControlRules(DominatorTree dominators) {
    this.dominators = dominators;
  }

  @Override
  public @Nullable Value rewrite(Instruction instruction, Builder build) {
    return switch (instruction.opcode()) {
      case PHI -> phi(instruction);
      case BRANCH -> branch(instruction);
      default -> null;
    };
  }

  private static @Nullable Value branch(Instruction branch) {
    Value condition = complemented(branch.operand(0));
    if (condition == null) {
      return null;
    }
    Block block = branch.block();
    Edges.swapTargets(block, condition);
    return block.terminator();
  }

  private @Nullable Value phi(Instruction phi) {
    var values = new LinkedHashSet<Value>(phi.operands());
    values.remove(phi);
    boolean partlyUndefined = values.remove(new Undefined(phi.type()));
    if (values.isEmpty()) {
      return new Undefined(phi.type());
    }
    Block join = phi.block();
    boolean available = values.stream().allMatch(value -> dominators.isAvailable(value, join));
    if (values.size() == 1 && (available || !partlyUndefined)) {
      return values.iterator().next();
    }
    if (!available || phi.operands().size() != 2) {
      return null;
    }
    return Diamond.endingAt(join, dominators)
        .map(
            diamond ->
                Builder.before(join.afterPhis())
                    .select(
                        diamond.condition(),
                        phi.incoming(diamond.ifTrue()),
                        phi.incoming(diamond.ifFalse())))
        .orElse(null);
  }
}
