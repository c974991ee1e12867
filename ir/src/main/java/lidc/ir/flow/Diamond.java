package lidc.ir.flow;

import java.util.List;
import java.util.Optional;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;

/**
 * A join of two paths, where one branch decides which of them is taken.
 *
 * @param ifTrue the join's predecessor when the condition holds
 */
public record Diamond(Value condition, Block ifTrue, Block ifFalse) {
  public static Optional<Diamond> endingAt(Block join, DominatorTree dominators) {
    List<Block> ends = join.predecessors();
    Block fork = dominators.immediateDominator(join);
    if (ends.size() != 2 || fork == null || fork.terminator().opcode() != Opcode.BRANCH) {
      return Optional.empty();
    }
    for (int side = 0; side < 2; side++) {
      Block ifTrue = ends.get(side);
      Block ifFalse = ends.get(1 - side);
      if (isOnSide(ifTrue, fork, 0, join, dominators)
          && isOnSide(ifFalse, fork, 1, join, dominators)) {
        return Optional.of(new Diamond(fork.terminator().operand(0), ifTrue, ifFalse));
      }
    }
    return Optional.empty();
  }

  private static boolean isOnSide(Block end, Block fork, int side, Block join, DominatorTree tree) {
    Block arm = fork.successors().get(side);
    return end.equals(fork)
        ? arm.equals(join)
        : arm.predecessors().size() == 1 && tree.dominates(arm, end);
  }
}
