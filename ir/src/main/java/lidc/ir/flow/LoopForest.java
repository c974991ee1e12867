package lidc.ir.flow;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import org.jspecify.annotations.Nullable;

/**
 * The natural loops of a function, nested. Back edges to one header make one loop; a cycle with
 * several entries is no loop.
 */
public final class LoopForest {
  private final List<Loop> loops = new ArrayList<>();
  private final Map<Block, Loop> innermost = new HashMap<>();

  private LoopForest(DominatorTree dominators) {
    List<Block> order = dominators.reversePostOrder();
    for (int i = order.size() - 1; i >= 0; i--) {
      discover(order.get(i), dominators);
    }
    Collections.reverse(loops);
    for (Loop loop : loops) {
      if (loop.parent != null) {
        loop.parent.children.add(loop);
      }
    }
    for (Block block : order) {
      for (Loop loop = innermost.get(block); loop != null; loop = loop.parent) {
        loop.blocks.add(block);
      }
    }
  }

  public static LoopForest of(DominatorTree dominators) {
    return new LoopForest(dominators);
  }

  public static LoopForest of(Function function) {
    return of(DominatorTree.of(function));
  }

  /** Gives every loop a preheader, and returns the loops of the changed function. */
  public static LoopForest withPreheaders(Function function) {
    LoopForest forest = of(function);
    List<Loop> lacking = forest.loops.stream().filter(loop -> loop.preheader().isEmpty()).toList();
    lacking.forEach(loop -> Edges.gather(function, loop.entries(), loop.header(), "preheader"));
    return lacking.isEmpty() ? forest : of(function);
  }

  /** All loops, each before those inside it and those that follow it. */
  public List<Loop> outermostFirst() {
    return Collections.unmodifiableList(loops);
  }

  public List<Loop> innermostFirst() {
    var reversed = new ArrayList<Loop>(loops);
    Collections.reverse(reversed);
    return reversed;
  }

  /** The innermost loop around a block, if any. */
  public @Nullable Loop loopOf(Block block) {
    return innermost.get(block);
  }

  public boolean isHeader(Block block) {
    Loop loop = loopOf(block);
    return loop != null && loop.header().equals(block);
  }

  // Inner loops are known by now, and the walk steps over each from its header.
  private void discover(Block header, DominatorTree dominators) {
    var work = new ArrayDeque<Block>(header.predecessors());
    work.removeIf(block -> !dominators.dominates(header, block));
    if (work.isEmpty()) {
      return;
    }
    var loop = new Loop(header);
    loops.add(loop);
    innermost.put(header, loop);
    while (!work.isEmpty()) {
      Block block = work.pop();
      if (!dominators.isReachable(block)) {
        continue;
      }
      Loop inner = innermost.putIfAbsent(block, loop);
      if (inner == null) {
        work.addAll(block.predecessors());
        continue;
      }
      while (inner.parent != null) {
        inner = inner.parent;
      }
      if (!inner.equals(loop)) {
        inner.parent = loop;
        work.addAll(inner.header().predecessors());
      }
    }
  }
}
