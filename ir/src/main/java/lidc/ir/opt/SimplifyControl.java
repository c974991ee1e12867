package lidc.ir.opt;

import java.util.HashMap;
import java.util.List;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.flow.BlockOrder;
import lidc.ir.flow.DoWhile;
import lidc.ir.flow.Edges;
import lidc.ir.flow.LoopForest;

/**
 * Folds constant branches, removes unreachable blocks, and merges straight chains of blocks. Keeps
 * the structured form: a latch that is its loop's only exit keeps that exit, even if it is never
 * taken.
 */
public final class SimplifyControl implements FunctionPass {
  @Override
  public String name() {
    return "simplify-control";
  }

  @Override
  public void run(Function function) {
    foldBranches(function);
    Edges.removeUnreachable(function);
    for (Block block : BlockOrder.reversePostOrder(function)) {
      if (block.predecessors().size() == 1) {
        block.phis().forEach(phi -> phi.replaceWith(phi.operand(0)));
        block.setLoop(null);
      }
    }
    for (Block block : BlockOrder.reversePostOrder(function)) {
      while (block.isTerminated() && canAbsorbSuccessor(block)) {
        absorbSuccessor(function, block);
      }
    }
  }

  private static void foldBranches(Function function) {
    List<Block> decided = BlockOrder.reversePostOrder(function);
    decided.removeIf(block -> !isDecided(block.terminator()));
    if (decided.isEmpty()) {
      return;
    }
    var headerOfLatch = new HashMap<Block, Block>();
    for (DoWhile loop : DoWhile.all(LoopForest.of(function))) {
      headerOfLatch.put(loop.latch(), loop.loop().header());
    }
    for (Block block : decided) {
      boolean taken = block.terminator().operand(0).equals(Constant.TRUE);
      Block target = block.successors().get(taken ? 0 : 1);
      if (!target.equals(headerOfLatch.get(block))) {
        Edges.keepOnly(block, target);
      }
    }
  }

  private static boolean isDecided(Instruction terminator) {
    return terminator.opcode() == Opcode.BRANCH && !(terminator.operand(0) instanceof Definition);
  }

  private static boolean canAbsorbSuccessor(Block block) {
    return block.terminator().opcode() == Opcode.JUMP
        && block.successors().get(0).predecessors().size() == 1;
  }

  private static void absorbSuccessor(Function function, Block block) {
    Block next = block.successors().get(0);
    block.terminator().erase();
    next.instructions().forEach(block::append);
    for (Block successor : block.successors()) {
      successor.phis().forEach(phi -> phi.replaceBlock(next, block));
    }
    function.removeBlock(next);
  }
}
