package lidc.ir.opt;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;
import lidc.ir.flow.Edges;
import org.jspecify.annotations.Nullable;

/**
 * Leads an edge past a block that does nothing, or that only branches on a phi whose value the edge
 * decides. Loop headers, and the blocks that jump to them, stay. Reshapes control, so it must run
 * before restructuring.
 */
public final class ThreadJumps implements FunctionPass {
  @Override
  public String name() {
    return "thread-jumps";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    List<Block> order = BlockOrder.reversePostOrder(function);
    Set<Block> headers = targetsOfRetreatingEdges(order);
    for (Block block : order) {
      if (!headers.contains(block) && onlyForwards(block)) {
        for (Block from : block.predecessors()) {
          Block target = targetFrom(from, block);
          if (target != null && !headers.contains(target)) {
            redirect(function, from, block, target);
          }
        }
        if (block.predecessors().isEmpty() && !block.equals(function.entry())) {
          block.successors().forEach(successor -> Edges.forget(block, successor));
          function.removeBlock(block);
        }
      }
    }
    Edges.removeUnreachable(function);
  }

  private static Set<Block> targetsOfRetreatingEdges(List<Block> order) {
    var earlier = new HashSet<Block>();
    var targets = new HashSet<Block>();
    for (Block block : order) {
      earlier.add(block);
      block.successors().stream().filter(earlier::contains).forEach(targets::add);
    }
    return targets;
  }

  /** Whether a block holds just phis and a terminator, and its values die on the edges out. */
  private static boolean onlyForwards(Block block) {
    return block.afterPhis().opcode().isTerminator()
        && block.phis().stream()
            .allMatch(phi -> phi.users().stream().allMatch(user -> usesOnExit(user, phi)));
  }

  private static boolean usesOnExit(Instruction user, Instruction phi) {
    if (user.opcode() != Opcode.PHI) {
      return user.block().equals(phi.block());
    }
    return IntStream.range(0, user.operands().size())
        .allMatch(i -> !user.operand(i).equals(phi) || user.blocks().get(i).equals(phi.block()));
  }

  private static @Nullable Block targetFrom(Block from, Block block) {
    Instruction terminator = block.terminator();
    if (terminator.opcode() == Opcode.BRANCH) {
      return arriving(terminator.operand(0), from, block) instanceof Constant condition
          ? block.successors().get(condition.bits() != 0 ? 0 : 1)
          : null;
    }
    // A join with phis is the end of a diamond, which is worth more than the jump costs.
    boolean plainJump = terminator.opcode() == Opcode.JUMP && block.phis().isEmpty();
    return plainJump || (terminator.opcode() == Opcode.JUMP && feedsDecision(block))
        ? block.successors().get(0)
        : null;
  }

  private static boolean feedsDecision(Block block) {
    Block next = block.successors().get(0);
    return next.afterPhis().opcode() == Opcode.BRANCH
        && next.phis().contains(next.terminator().operand(0));
  }

  private static Value arriving(Value value, Block from, Block block) {
    return value instanceof Instruction phi && phi.block().equals(block)
        ? phi.incoming(from)
        : value;
  }

  private static void redirect(Function function, Block from, Block block, Block target) {
    List<Instruction> phis = target.phis();
    List<Value> values = phis.stream().map(p -> arriving(p.incoming(block), from, block)).toList();
    Block source = from;
    if (from.successors().contains(target)) {
      if (values.equals(phis.stream().map(phi -> phi.incoming(from)).toList())) {
        Edges.keepOnly(from, target);
        return;
      }
      if (block.phis().isEmpty()) {
        return;
      }
      source = Edges.split(function, from, block);
    }
    Edges.forget(source, block);
    source.terminator().replaceBlock(block, target);
    for (int i = 0; i < phis.size(); i++) {
      phis.get(i).addIncoming(source, values.get(i));
    }
  }
}
