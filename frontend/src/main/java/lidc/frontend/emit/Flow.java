package lidc.frontend.emit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.source.Location;

/**
 * The place in a function where code is being added. There always is one: what follows a jump goes
 * to a block that nothing reaches, and {@link #removeUnreachable} drops those.
 */
final class Flow {
  private final Function function;
  private Block current;
  private Location latest;

  Flow(Function function) {
    this.function = function;
    current = function.addBlock("entry");
    latest = function.location();
  }

  Block current() {
    return current;
  }

  Block newBlock(String name) {
    return function.addBlock(name);
  }

  Builder at(Location location) {
    latest = location;
    return Builder.atEnd(open(), location);
  }

  /** Goes on in a block; the current one falls into it, unless it has ended. */
  void enter(Block block) {
    fallTo(block);
    current = block;
  }

  /** Ends the current block with a jump, unless it has ended. */
  void fallTo(Block target) {
    if (!current.isTerminated()) {
      at(latest).jump(target);
    }
  }

  void branch(Value condition, Block ifTrue, Block ifFalse, Location location) {
    if (condition instanceof Constant constant) {
      at(location).jump(constant.bits() != 0 ? ifTrue : ifFalse);
    } else {
      at(location).branch(condition, ifTrue, ifFalse);
    }
  }

  /** The block that the next instruction goes to. */
  Block open() {
    if (current.isTerminated()) {
      current = newBlock("unreachable");
    }
    return current;
  }

  void removeUnreachable() {
    Set<Block> reached = new HashSet<>(List.of(function.entry()));
    Deque<Block> work = new ArrayDeque<>(reached);
    while (!work.isEmpty()) {
      work.remove().successors().stream().filter(reached::add).forEach(work::add);
    }
    for (Block block : function.blocks()) {
      if (!reached.contains(block)) {
        function.removeBlock(block);
      }
    }
    for (Block block : function.blocks()) {
      for (Instruction phi : block.phis()) {
        List<Block> predecessors = block.predecessors();
        if (predecessors.size() == 1) {
          phi.replaceWith(phi.incoming(predecessors.get(0)));
        }
      }
      if (block.loop() != null && block.predecessors().size() == 1) {
        block.setLoop(null);
      }
    }
  }
}
