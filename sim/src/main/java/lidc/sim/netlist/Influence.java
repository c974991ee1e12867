package lidc.sim.netlist;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import lidc.ir.netlist.Cell;

/**
 * The state that can ever affect some nets, split in two. Free-running state, such as a generator
 * of random stalls, is out of reach of every input port; all the rest is watched.
 */
final class Influence {
  private final BitSet watched;
  private final boolean hasFreeRunningState;

  Influence(Logic logic, List<Integer> nets) {
    BitSet cone = cone(logic, nets);
    watched = reachedByInputs(logic, cone);
    cone.andNot(watched);
    hasFreeRunningState = cone.stream().anyMatch(node -> canChangeAtAnEdge(logic, node));
  }

  boolean isWatched(int node) {
    return watched.get(node);
  }

  boolean hasFreeRunningState() {
    return hasFreeRunningState;
  }

  private static boolean canChangeAtAnEdge(Logic logic, int node) {
    return logic.isRam(node) ? logic.ram(node).isWritten() : logic.isState(node);
  }

  private static BitSet cone(Logic logic, List<Integer> nets) {
    var search = new Search(logic.size());
    nets.forEach(net -> search.reach(logic.source(net)));
    while (search.hasNext()) {
      int node = search.next();
      for (int i = 0; i < Logic.OPERANDS; i++) {
        search.reach(logic.operand(node, i));
      }
    }
    return search.reached;
  }

  private static BitSet reachedByInputs(Logic logic, BitSet cone) {
    // The uses of each node form a linked list. Use number u is an operand of node u / OPERANDS.
    int[] firstUse = new int[logic.size()];
    int[] nextUse = new int[Logic.OPERANDS * logic.size()];
    Arrays.fill(firstUse, Cell.NONE);
    for (int use = 0; use < nextUse.length; use++) {
      int operand = logic.operand(use / Logic.OPERANDS, use % Logic.OPERANDS);
      if (operand != Cell.NONE && cone.get(use / Logic.OPERANDS)) {
        nextUse[use] = firstUse[operand];
        firstUse[operand] = use;
      }
    }
    var search = new Search(logic.size());
    logic.netlist().inputs().forEach(port -> search.reach(port.wire()));
    while (search.hasNext()) {
      for (int use = firstUse[search.next()]; use != Cell.NONE; use = nextUse[use]) {
        search.reach(use / Logic.OPERANDS);
      }
    }
    return search.reached;
  }

  /** A work list that takes each node once. */
  private static final class Search {
    final BitSet reached = new BitSet();
    private final int[] stack;
    private int height;

    Search(int nodes) {
      stack = new int[nodes];
    }

    void reach(int node) {
      if (node != Cell.NONE && !reached.get(node)) {
        reached.set(node);
        stack[height++] = node;
      }
    }

    boolean hasNext() {
      return height > 0;
    }

    int next() {
      return stack[--height];
    }
  }
}
