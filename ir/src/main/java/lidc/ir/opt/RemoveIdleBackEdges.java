package lidc.ir.opt;

import java.util.HashSet;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.flow.DoWhile;
import lidc.ir.flow.Edges;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;
import lidc.ir.flow.TripCount;

/**
 * Removes the back edge of a loop that runs once, and of a counted loop that leaves nothing behind.
 * Keeps the structured form, once {@link SimplifyControl} has run.
 */
public final class RemoveIdleBackEdges implements FunctionPass {
  @Override
  public String name() {
    return "remove-idle-back-edges";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    for (DoWhile loop : DoWhile.all(LoopForest.of(function))) {
      long trips = TripCount.of(loop);
      if (trips == 1 || (trips != TripCount.UNKNOWN && leavesNothing(loop))) {
        Edges.keepOnly(loop.latch(), loop.exit());
        loop.loop().header().setLoop(null);
      }
    }
  }

  /** Whether the body has no effect, no value that outlives it, and no cycle that may not end. */
  private static boolean leavesNothing(DoWhile form) {
    Loop loop = form.loop();
    return hasNoEffect(form)
        && loop.blocks().stream()
            .flatMap(block -> block.instructions().stream())
            .flatMap(value -> value.users().stream())
            .allMatch(user -> loop.contains(user.block()));
  }

  /** The same, but values may outlive it. */
  static boolean hasNoEffect(DoWhile form) {
    var earlier = new HashSet<Block>();
    for (Block block : form.loop().blocks()) {
      earlier.add(block);
      if ((!block.equals(form.latch()) && block.successors().stream().anyMatch(earlier::contains))
          || block.instructions().stream()
              .anyMatch(step -> step.hasEffect() && !step.opcode().isTerminator())) {
        return false;
      }
    }
    return true;
  }
}
