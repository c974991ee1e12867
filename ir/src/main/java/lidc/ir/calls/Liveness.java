package lidc.ir.calls;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;

/** Finds the results of instructions that are still needed when a block ends. */
final class Liveness {
  private final Map<Block, List<Instruction>> live = new HashMap<>();

  /** Looks only at the given values, and only at the ends of the given blocks. */
  Liveness(List<Instruction> values, Collection<Block> blocks) {
    blocks.forEach(block -> live.put(block, new ArrayList<>()));
    values.forEach(this::walkBackFromUses);
  }

  List<Instruction> atEnd(Block block) {
    return live.getOrDefault(block, List.of());
  }

  private void walkBackFromUses(Instruction value) {
    var work = new ArrayDeque<Block>();
    for (Instruction user : value.users()) {
      if (user.opcode() == Opcode.PHI) {
        IntStream.range(0, user.operands().size())
            .filter(i -> user.operand(i).equals(value))
            .forEach(i -> work.add(user.blocks().get(i)));
      } else if (!user.block().equals(value.block())) {
        work.addAll(user.block().predecessors());
      }
    }
    var seen = new HashSet<Block>();
    while (!work.isEmpty()) {
      Block block = work.remove();
      if (seen.add(block)) {
        if (live.containsKey(block)) {
          atEnd(block).add(value);
        }
        if (!block.equals(value.block())) {
          work.addAll(block.predecessors());
        }
      }
    }
  }
}
