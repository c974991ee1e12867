package lidc.ir.flow;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;

/** Orders of the blocks that the entry reaches. */
public final class BlockOrder {
  private record Visit(Block block, Deque<Block> pending) {
    Visit(Block block) {
      this(block, new ArrayDeque<>(block.successors()));
    }
  }

  private BlockOrder() {}

  /**
   * Each block stands before its successors, except along edges that close a cycle; the true side
   * of a branch stands before its false side.
   */
  public static List<Block> reversePostOrder(Function function) {
    var order = new ArrayList<Block>();
    var seen = new HashSet<Block>(List.of(function.entry()));
    var path = new ArrayDeque<Visit>(List.of(new Visit(function.entry())));
    while (!path.isEmpty()) {
      Block next = path.getFirst().pending().pollLast();
      if (next == null) {
        order.add(path.pop().block());
      } else if (seen.add(next)) {
        path.push(new Visit(next));
      }
    }
    Collections.reverse(order);
    return order;
  }

  /** The reachable instructions, each after its operands unless it is a phi. */
  public static List<Instruction> instructions(Function function) {
    var all = new ArrayList<Instruction>();
    reversePostOrder(function).forEach(block -> all.addAll(block.instructions()));
    return all;
  }
}
