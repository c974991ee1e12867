package lidc.sim.netlist;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.Ram;

/**
 * The logic that state and outputs need, in evaluation order, cut into short runs of steps. A step
 * computes a node, or the next value of one that is state. No step uses the result of a later one,
 * so one pass over the partitions settles the design.
 *
 * <p>The order follows the hierarchy, and puts each register directly after the logic that it alone
 * needs. The steps of a partition therefore tend to be busy, and idle, in the same cycles.
 */
final class Partitions {
  /**
   * Smaller partitions are idle more often, and larger ones pass fewer values through memory. Twice
   * this would still keep a method under 8,000 bytes, and a bank within one constant pool.
   */
  static final int MOST_STEPS = 32;

  /** From this size on, a partition ends with the next register or output that is complete. */
  private static final int ENOUGH_STEPS = 20;

  private static final int UNPLACED = -1;

  private final Logic logic;
  private final List<int[]> partitions = new ArrayList<>();
  private final int[] homes;
  private final int[] uses;
  private final int[] stack;
  private final int[] open = new int[MOST_STEPS];
  private int openSize;

  Partitions(Logic logic) {
    this.logic = logic;
    homes = new int[logic.size()];
    uses = new int[logic.size()];
    stack = new int[logic.size()];
    Arrays.fill(homes, UNPLACED);
    int rams = 0;
    for (FlatNetlist.Scope scope : logic.netlist().scopes()) {
      List<Cell> cells = scope.module().cells();
      for (int wire = 0; wire < cells.size(); wire++) {
        if (cells.get(wire).op().isState()) {
          placeCone(scope.net(wire));
        }
      }
      for (Ram ram : scope.module().rams()) {
        int node = logic.ramNode(rams++);
        if (ram.isWritten()) {
          placeCone(node);
        }
      }
    }
    for (int output : logic.outputs()) {
      if (isAwaited(output)) {
        placeCone(output);
      }
    }
    closePartition();
  }

  int count() {
    return partitions.size();
  }

  int[] steps(int partition) {
    return partitions.get(partition);
  }

  /** The partition that has a node's step. */
  int home(int node) {
    return homes[node];
  }

  /** How many operands of steps are this node. */
  int uses(int node) {
    return uses[node];
  }

  private void placeCone(int root) {
    int height = 0;
    stack[height++] = root;
    while (height > 0) {
      int awaited = awaitedOperand(stack[height - 1]);
      if (awaited == Cell.NONE) {
        place(stack[--height]);
      } else {
        stack[height++] = awaited;
      }
    }
    if (openSize >= ENOUGH_STEPS) {
      closePartition();
    }
  }

  private int awaitedOperand(int node) {
    for (int i = 0; i < Logic.OPERANDS; i++) {
      int operand = logic.operand(node, i);
      if (operand != Cell.NONE && isAwaited(operand)) {
        return operand;
      }
    }
    return Cell.NONE;
  }

  private boolean isAwaited(int node) {
    return homes[node] == UNPLACED && logic.isComputed(node);
  }

  private void place(int node) {
    for (int i = 0; i < Logic.OPERANDS; i++) {
      int operand = logic.operand(node, i);
      if (operand != Cell.NONE) {
        uses[operand]++;
      }
    }
    homes[node] = partitions.size();
    open[openSize++] = node;
    if (openSize == MOST_STEPS) {
      closePartition();
    }
  }

  private void closePartition() {
    if (openSize > 0) {
      partitions.add(Arrays.copyOf(open, openSize));
      openSize = 0;
    }
  }
}
