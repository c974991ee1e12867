package lidc.ir.opt.peephole;

import static java.util.Objects.requireNonNull;
import static lidc.ir.opt.peephole.Patterns.complemented;

import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Diamond;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Edges;
import org.jspecify.annotations.Nullable;

/** Removes phis that choose nothing, or nothing that a select could not, and negated branches. */
final class ControlRules implements Rules {
  private static final Set<Opcode> QUICK =
      EnumSet.of(
          Opcode.ADD,
          Opcode.SUB,
          Opcode.AND,
          Opcode.OR,
          Opcode.XOR,
          Opcode.EQ,
          Opcode.NE,
          Opcode.SLT,
          Opcode.SLE,
          Opcode.ULT,
          Opcode.ULE);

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
    Value first = values.iterator().next();
    if (values.size() == 1 && (!partlyUndefined || dominators.isAvailable(first, join))) {
      return first;
    }
    if (phi.operands().size() != 2 || !values.stream().allMatch(x -> canPrecedeFork(x, join))) {
      return null;
    }
    return Diamond.endingAt(join, dominators).map(diamond -> select(phi, diamond)).orElse(null);
  }

  /** Whether a value is there before the arms run, or is one quick operation away. */
  private boolean canPrecedeFork(Value value, Block join) {
    return dominators.isAvailable(value, join)
        || (value instanceof Instruction instruction
            && QUICK.contains(instruction.opcode())
            && instruction.operands().stream().allMatch(x -> dominators.isAvailable(x, join)));
  }

  private Value select(Instruction phi, Diamond diamond) {
    Block join = phi.block();
    for (Value value : phi.operands()) {
      if (!dominators.isAvailable(value, join)) {
        requireNonNull(dominators.immediateDominator(join)).append((Instruction) value);
      }
    }
    return Builder.before(join.afterPhis())
        .select(
            diamond.condition(), phi.incoming(diamond.ifTrue()), phi.incoming(diamond.ifFalse()));
  }
}
