package lidc.ir.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;

/** The knowledge that an i1 has a certain value. */
public record Fact(Value condition, boolean holds) {
  private static final int MOST_CONSEQUENCES = 16;

  /** What holds throughout a block because one side of a branch is the only way into it. */
  public static Optional<Fact> onEntryTo(Block block) {
    List<Block> predecessors = block.predecessors();
    if (predecessors.size() != 1 || predecessors.get(0).terminator().opcode() != Opcode.BRANCH) {
      return Optional.empty();
    }
    Instruction branch = predecessors.get(0).terminator();
    return Optional.of(new Fact(branch.operand(0), branch.blocks().get(0).equals(block)));
  }

  /** The same fact, stated of {@code x} if the condition is {@code !x}. */
  public Fact withoutNegation() {
    return condition instanceof Instruction not
            && not.opcode() == Opcode.XOR
            && not.operand(1).equals(Constant.TRUE)
        ? new Fact(not.operand(0), !holds)
        : this;
  }

  /** This fact, and the nearest of those that follow from it through not, and, and or. */
  public List<Fact> consequences() {
    var facts = new ArrayList<Fact>(List.of(this));
    for (int i = 0; i < facts.size() && facts.size() < MOST_CONSEQUENCES; i++) {
      Fact fact = facts.get(i);
      if (!fact.withoutNegation().equals(fact)) {
        facts.add(fact.withoutNegation());
      } else if (fact.condition instanceof Instruction logic
          && logic.opcode() == (fact.holds ? Opcode.AND : Opcode.OR)) {
        logic.operands().forEach(operand -> facts.add(new Fact(operand, fact.holds)));
      }
    }
    return facts;
  }

  public Optional<Relation> relation() {
    return Relation.of(condition, holds);
  }
}
