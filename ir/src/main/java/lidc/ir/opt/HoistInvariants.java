package lidc.ir.opt;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Edges;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;

/**
 * Moves to a loop's preheader the pure operations on invariant operands, and the reads of memories
 * that the loop does not write. A slow operation moves only if every iteration runs it. Keeps the
 * structured form.
 */
public final class HoistInvariants implements FunctionPass {
  @Override
  public String name() {
    return "hoist-invariants";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    LoopForest loops = LoopForest.withPreheaders(function);
    DominatorTree dominators = DominatorTree.of(function);
    for (Loop loop : loops.innermostFirst()) {
      Block preheader = loop.preheader().orElseThrow();
      Set<Memory> written = writtenBy(loop);
      List<Block> latches = loop.latches();
      for (Block block : loop.blocks()) {
        // What an inner loop has kept, it has kept for a reason that holds here too.
        if (!loop.equals(loops.loopOf(block))) {
          continue;
        }
        boolean alwaysRuns = latches.stream().allMatch(latch -> dominators.dominates(block, latch));
        for (Instruction instruction : block.instructions()) {
          if (isInvariant(instruction, loop, written)
              && (alwaysRuns || !Cost.isSlow(instruction))) {
            if (!alwaysRuns) {
              instruction.markSpeculative();
            }
            preheader.append(instruction);
          }
        }
      }
    }
  }

  private static boolean isInvariant(Instruction instruction, Loop loop, Set<Memory> written) {
    return Cost.isHarmless(instruction)
        && instruction.operands().stream().allMatch(loop::isInvariant)
        && !(instruction.opcode() == Opcode.READ && written.contains(instruction.memory()));
  }

  private static Set<Memory> writtenBy(Loop loop) {
    return loop.blocks().stream()
        .flatMap(block -> block.instructions().stream())
        .flatMap(instruction -> instruction.writtenMemories().stream())
        .collect(Collectors.toSet());
  }
}
