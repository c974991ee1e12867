package lidc.ir.opt;

import java.util.Collections;
import java.util.List;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;
import lidc.ir.flow.Edges;

/**
 * Merges two branches that share a target, as those of {@code a && b} do, if the second test is
 * cheap and harmless. Reshapes control, so it must run before restructuring.
 */
public final class FoldShortCircuits implements FunctionPass {
  private static final int BUDGET = 7;

  @Override
  public String name() {
    return "fold-short-circuits";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    List<Block> order = BlockOrder.reversePostOrder(function);
    order.forEach(block -> foldChain(function, block));
    // In a && (b || c), the later tests must merge first.
    Collections.reverse(order);
    order.forEach(block -> foldChain(function, block));
  }

  private static void foldChain(Function function, Block first) {
    boolean folded = first.isTerminated();
    while (folded) {
      folded = fold(function, first, true) || fold(function, first, false);
    }
  }

  /** Folds the block that follows when the condition of {@code first} equals {@code side}. */
  private static boolean fold(Function function, Block first, boolean side) {
    if (first.terminator().opcode() != Opcode.BRANCH) {
      return false;
    }
    Block second = first.successors().get(side ? 0 : 1);
    Block shared = first.successors().get(side ? 1 : 0);
    if (second.terminator().opcode() != Opcode.BRANCH
        || !second.successors().contains(shared)
        || second.predecessors().size() != 1
        || !second.phis().isEmpty()
        || !Cost.isHarmlessWithin(second, BUDGET)) {
      return false;
    }
    Instruction outer = first.terminator();
    Instruction inner = second.terminator();
    boolean innerSide = inner.blocks().get(1).equals(shared);
    Block target = inner.blocks().get(innerSide ? 0 : 1);
    second.instructions().forEach(Instruction::markSpeculative);
    second.instructions().stream().filter(moved -> !moved.equals(inner)).forEach(first::append);

    Builder build = Builder.before(outer);
    Value reachesSecond = side ? outer.operand(0) : build.not(outer.operand(0));
    Value passesSecond = innerSide ? inner.operand(0) : build.not(inner.operand(0));
    Value both = build.binary(Opcode.AND, reachesSecond, passesSecond);
    for (Instruction phi : shared.phis()) {
      Value early = phi.incoming(first);
      Value late = phi.incoming(second);
      phi.removeIncoming(second);
      if (!early.equals(late)) {
        phi.setOperand(phi.blocks().indexOf(first), build.select(reachesSecond, late, early));
      }
    }
    target.phis().forEach(phi -> phi.replaceBlock(second, first));
    outer.erase();
    function.removeBlock(second);
    Builder.atEnd(first, outer.location()).branch(both, target, shared);
    return true;
  }
}
