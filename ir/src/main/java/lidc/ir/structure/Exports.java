package lidc.ir.structure;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Undefined;
import lidc.ir.flow.DominatorTree;
import org.jspecify.annotations.Nullable;

/**
 * Leads values out of the arms that define them, through phis whose other operand is undefined.
 * Such a value is used only after its arm has run in the same iteration, so no loop carries it.
 */
final class Exports {
  /** One arm of a diamond, whose last block is known once it has been laid out. */
  static final class Arm {
    private @Nullable Block end;

    void endAt(Block block) {
      end = block;
    }
  }

  private final DominatorTree dominators;
  private final Map<Block, Arm> arms;
  private final Map<Instruction, Instruction> exported = new HashMap<>();

  private Exports(Function function, Map<Block, Arm> arms) {
    this.dominators = DominatorTree.of(function);
    this.arms = arms;
  }

  /** Mends all uses, given the innermost arm around each block. */
  static void restoreDominance(Function function, Map<Block, Arm> arms) {
    var exports = new Exports(function, arms);
    for (Instruction user : function.instructions()) {
      for (int i = 0; i < user.operands().size(); i++) {
        if (user.operand(i) instanceof Instruction value) {
          Block place = user.opcode() == Opcode.PHI ? user.blocks().get(i) : user.block();
          user.setOperand(i, exports.seenFrom(place, value));
        }
      }
    }
  }

  private Instruction seenFrom(Block place, Instruction value) {
    Instruction seen = value;
    while (!dominators.dominates(seen.block(), place)) {
      seen = exported.computeIfAbsent(seen, this::export);
    }
    return seen;
  }

  private Instruction export(Instruction value) {
    Block end = requireNonNull(requireNonNull(arms.get(value.block())).end);
    Block join = end.successors().get(0);
    Instruction phi = Builder.atEnd(join, value.location()).phi(value.type());
    phi.setName(value.name());
    for (Block from : join.predecessors()) {
      phi.addIncoming(from, from.equals(end) ? value : new Undefined(value.type()));
    }
    return phi;
  }
}
