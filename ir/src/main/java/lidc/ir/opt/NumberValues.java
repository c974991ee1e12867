package lidc.ir.opt;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Displaced;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Edges;
import lidc.ir.flow.Fact;

/**
 * Replaces an instruction by an equal one that dominates it, a READ by what an earlier access found
 * or left at its index, and a condition by the value that the branches around it imply. Keeps the
 * structured form.
 */
public final class NumberValues implements FunctionPass {
  @Override
  public String name() {
    return "number-values";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    DominatorTree dominators = DominatorTree.of(function);
    var walk = new Walk(dominators, new MemoryVersions(function, dominators));
    dominators.preorder().forEach(walk::visit);
  }

  private sealed interface Key {}

  private record Operation(Opcode opcode, Type type, Collection<Value> operands) implements Key {}

  private record Read(MemoryVersions.Version version, Value index) implements Key {}

  /** A phi's operands by predecessor; the phi itself plus a constant is based on Undefined. */
  private record Merge(Block block, Type type, Map<Block, Displaced> operands) implements Key {}

  private record Decision(Block since, Constant value) {}

  /** In preorder, an entry that does not dominate the present block is of no use to a later one. */
  private static final class Walk {
    private final DominatorTree dominators;
    private final MemoryVersions memory;
    private final Map<Key, Instruction> leaders = new HashMap<>();
    private final Map<Value, Decision> decisions = new HashMap<>();

    Walk(DominatorTree dominators, MemoryVersions memory) {
      this.dominators = dominators;
      this.memory = memory;
    }

    void visit(Block block) {
      memory.enter(block);
      for (Fact fact : Fact.onEntryTo(block).map(Fact::consequences).orElse(List.of())) {
        if (fact.condition() instanceof Definition condition
            && decided(condition, block).equals(condition)) {
          Constant value = fact.holds() ? Constant.TRUE : Constant.FALSE;
          decisions.put(condition, new Decision(block, value));
        }
      }
      for (Instruction instruction : block.instructions()) {
        if (instruction.opcode() != Opcode.PHI) {
          applyDecisions(instruction);
        }
        Value leader = leaderOf(instruction);
        if (!leader.equals(instruction)) {
          instruction.replaceWith(leader);
        }
      }
    }

    private void applyDecisions(Instruction user) {
      for (Value operand : List.copyOf(user.operands())) {
        if (decided(operand, user.block()) instanceof Constant value && !value.equals(operand)) {
          user.replaceOperand(operand, value);
        }
      }
    }

    private Value decided(Value value, Block block) {
      Decision decision = decisions.get(value);
      return decision != null && dominators.dominates(decision.since(), block)
          ? decision.value()
          : value;
    }

    private Value leaderOf(Instruction instruction) {
      Opcode opcode = instruction.opcode();
      if (opcode == Opcode.WRITE || opcode == Opcode.CALL) {
        memory.record(instruction);
      } else if (opcode == Opcode.READ && !instruction.isVolatile()) {
        MemoryVersions.Version version = memory.seenBy(instruction);
        Value index = instruction.operand(0);
        return version.wordAt(index).orElseGet(() -> lookUp(new Read(version, index), instruction));
      } else if (opcode == Opcode.PHI) {
        return lookUp(mergeOf(instruction), instruction);
      } else if (opcode.isPure()) {
        List<Value> operands = instruction.operands();
        Collection<Value> key =
            opcode.isCommutative() ? Set.copyOf(operands) : List.copyOf(operands);
        return lookUp(new Operation(opcode, instruction.type(), key), instruction);
      }
      return instruction;
    }

    private static Merge mergeOf(Instruction phi) {
      var operands = new HashMap<Block, Displaced>();
      for (int i = 0; i < phi.operands().size(); i++) {
        Displaced sum = Displaced.of(phi.operand(i));
        operands.put(
            phi.blocks().get(i),
            sum.base().equals(phi)
                ? new Displaced(new Undefined(Type.VOID), sum.offset())
                : new Displaced(phi.operand(i), 0));
      }
      return new Merge(phi.block(), phi.type(), operands);
    }

    private Value lookUp(Key key, Instruction instruction) {
      Instruction leader = leaders.get(key);
      if (leader != null && dominators.dominates(leader.block(), instruction.block())) {
        return leader;
      }
      leaders.put(key, instruction);
      return instruction;
    }
  }
}
