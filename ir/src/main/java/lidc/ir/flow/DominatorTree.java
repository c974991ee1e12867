package lidc.ir.flow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import org.jspecify.annotations.Nullable;

/**
 * The dominators of the reachable blocks, after Cooper, Harvey and Kennedy, "A Simple, Fast
 * Dominance Algorithm". A subtree is an interval of the preorder, so a query takes constant time.
 */
public final class DominatorTree {
  private static final class Node {
    final Block block;
    final int rank;
    final List<Block> children = new ArrayList<>();
    final List<Block> frontier = new ArrayList<>();
    Node parent = this;
    int start;
    int size = 1;

    Node(Block block, int rank) {
      this.block = block;
      this.rank = rank;
    }
  }

  private final List<Block> order;
  private final Map<Block, Node> nodes = new HashMap<>();
  private boolean hasFrontiers;

  private DominatorTree(Function function) {
    order = List.copyOf(BlockOrder.reversePostOrder(function));
    order.forEach(block -> nodes.put(block, new Node(block, nodes.size())));
    findParents();
    numberSubtrees();
  }

  public static DominatorTree of(Function function) {
    return new DominatorTree(function);
  }

  public List<Block> reversePostOrder() {
    return order;
  }

  /** Each block is followed at once by all the blocks that it dominates. */
  public List<Block> preorder() {
    var preorder = new Block[order.size()];
    order.forEach(block -> preorder[subtreeStart(block)] = block);
    return List.of(preorder);
  }

  public boolean isReachable(Block block) {
    return nodes.containsKey(block);
  }

  /** Null for the entry. */
  public @Nullable Block immediateDominator(Block block) {
    Node node = node(block);
    return node.rank == 0 ? null : node.parent.block;
  }

  /** The blocks that this one immediately dominates, in reverse post-order. */
  public List<Block> children(Block block) {
    return Collections.unmodifiableList(node(block).children);
  }

  /** A block dominates itself. False if either block is unreachable. */
  public boolean dominates(Block above, Block below) {
    Node top = nodes.get(above);
    Node node = nodes.get(below);
    return top != null
        && node != null
        && top.start <= node.start
        && node.start < top.start + top.size;
  }

  public boolean strictlyDominates(Block above, Block below) {
    return !above.equals(below) && dominates(above, below);
  }

  /** Whether a value is defined on every path to a block, before that block starts. */
  public boolean isAvailable(Value value, Block block) {
    return !(value instanceof Instruction instruction)
        || strictlyDominates(instruction.block(), block);
  }

  /** The blocks where this one's dominance ends. */
  public List<Block> frontier(Block block) {
    if (!hasFrontiers) {
      order.forEach(this::addToFrontiers);
      hasFrontiers = true;
    }
    return Collections.unmodifiableList(node(block).frontier);
  }

  /** The blocks where values that are defined in the given blocks can meet. */
  public Set<Block> iteratedFrontier(Collection<Block> blocks) {
    var closure = new LinkedHashSet<Block>();
    var work = new ArrayDeque<Block>(blocks);
    while (!work.isEmpty()) {
      for (Block join : frontier(work.pop())) {
        if (closure.add(join)) {
          work.push(join);
        }
      }
    }
    return closure;
  }

  int subtreeStart(Block block) {
    return node(block).start;
  }

  int subtreeEnd(Block block) {
    return node(block).start + node(block).size;
  }

  private Node node(Block block) {
    return requireNonNull(nodes.get(block), "unreachable block");
  }

  private void findParents() {
    boolean changed = true;
    while (changed) {
      changed = false;
      for (Block block : order.subList(1, order.size())) {
        Node parent = null;
        for (Node predecessor : latestFirst(block.predecessors())) {
          if (predecessor.rank == 0 || predecessor.parent.rank != predecessor.rank) {
            parent = parent == null ? predecessor : commonAncestor(parent, predecessor);
          }
        }
        Node node = node(block);
        changed |= !node.parent.equals(parent);
        node.parent = requireNonNull(parent);
      }
    }
  }

  // In this order, a join with many predecessors along one path costs one walk up that path.
  private List<Node> latestFirst(List<Block> blocks) {
    var found = new ArrayList<Node>(blocks.size());
    for (Block block : blocks) {
      if (isReachable(block)) {
        found.add(node(block));
      }
    }
    found.sort((a, b) -> Integer.compare(b.rank, a.rank));
    return found;
  }

  private static Node commonAncestor(Node a, Node b) {
    while (a.rank != b.rank) {
      if (a.rank > b.rank) {
        a = a.parent;
      } else {
        b = b.parent;
      }
    }
    return a;
  }

  private void numberSubtrees() {
    for (int i = order.size() - 1; i > 0; i--) {
      Node node = node(order.get(i));
      node.parent.size += node.size;
    }
    for (Block block : order.subList(1, order.size())) {
      Node parent = node(block).parent;
      List<Block> siblings = parent.children;
      node(block).start =
          siblings.isEmpty() ? parent.start + 1 : subtreeEnd(siblings.get(siblings.size() - 1));
      siblings.add(block);
    }
  }

  private void addToFrontiers(Block join) {
    Node top = node(join).parent;
    for (Node predecessor : latestFirst(join.predecessors())) {
      for (Node at = predecessor; !at.equals(top); at = at.parent) {
        if (!at.frontier.isEmpty() && at.frontier.get(at.frontier.size() - 1).equals(join)) {
          break;
        }
        at.frontier.add(join);
      }
    }
  }
}
