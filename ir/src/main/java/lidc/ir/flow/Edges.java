package lidc.ir.flow;

import java.util.HashSet;
import java.util.List;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;

/** Edits of the control-flow graph. Each leaves every phi with one operand for each predecessor. */
public final class Edges {
  private Edges() {}

  /** Puts a new, empty block on an edge, and returns it. */
  public static Block split(Function function, Block from, Block to) {
    return gather(function, List.of(from), to, "edge");
  }

  /** Moves what follows an instruction to a new block, which its own jumps to, and returns that. */
  public static Block splitAfter(Function function, Instruction last) {
    Block head = last.block();
    Block tail = function.addBlock(head.name());
    head.successors().forEach(next -> next.phis().forEach(phi -> phi.replaceBlock(head, tail)));
    head.instructionsAfter(last).forEach(moved -> tail.insertBefore(null, moved));
    Builder.atEnd(head, last.location()).jump(tail);
    return tail;
  }

  /**
   * Leads the edges from some predecessors of {@code target} through one new block, and returns it.
   * This makes preheaders, single latches and joins.
   */
  public static Block gather(Function function, List<Block> sources, Block target, String name) {
    Block funnel = function.addBlock(name);
    for (Instruction phi : target.phis()) {
      List<Value> values = sources.stream().map(phi::incoming).toList();
      Value merged = values.get(0);
      if (!values.stream().allMatch(merged::equals)) {
        Instruction partial = phi.blankCopy();
        funnel.append(partial);
        for (int i = 0; i < sources.size(); i++) {
          partial.addIncoming(sources.get(i), values.get(i));
        }
        merged = partial;
      }
      sources.forEach(phi::removeIncoming);
      phi.addIncoming(funnel, merged);
    }
    sources.forEach(source -> source.terminator().replaceBlock(target, funnel));
    Builder.atEnd(funnel, sources.get(0).terminator().location()).jump(target);
    return funnel;
  }

  /** Replaces a block's branch by a jump to one of its two targets. */
  public static void keepOnly(Block block, Block target) {
    for (Block successor : block.successors()) {
      if (!successor.equals(target)) {
        forget(block, successor);
      }
    }
    Instruction branch = block.terminator();
    branch.erase();
    Builder.atEnd(block, branch.location()).jump(target);
  }

  /** Exchanges the targets of a block's branch, and gives it a new condition. */
  public static void swapTargets(Block block, Value condition) {
    List<Block> targets = block.successors();
    Instruction branch = block.terminator();
    branch.erase();
    Builder.atEnd(block, branch.location()).branch(condition, targets.get(1), targets.get(0));
  }

  /** Removes the blocks that the entry does not reach, and says whether there were any. */
  public static boolean removeUnreachable(Function function) {
    var reachable = new HashSet<Block>(BlockOrder.reversePostOrder(function));
    List<Block> dead = function.blocks();
    dead.removeIf(reachable::contains);
    for (Block block : dead) {
      for (Block successor : block.successors()) {
        if (reachable.contains(successor)) {
          forget(block, successor);
        }
      }
    }
    dead.forEach(function::removeBlock);
    return !dead.isEmpty();
  }

  /** Drops the phi operands of an edge that is about to go. */
  public static void forget(Block from, Block to) {
    to.phis().forEach(phi -> phi.removeIncoming(from));
  }
}
