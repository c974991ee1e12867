package lidc.ir.opt;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.DoWhile;
import lidc.ir.flow.DominatorTree;
import lidc.ir.flow.Edges;
import lidc.ir.flow.Loop;
import lidc.ir.flow.SsaRepair;

/**
 * A loop that is laid out as its trips. The original blocks are the last trip, and each copy keeps
 * all exits. The function is in SSA form again after {@link #mendUses}.
 */
final class LoopCopies {
  private final Function function;
  private final DoWhile form;
  private final Loop loop;

  /** For each instruction of the loop, its copies by their blocks. */
  private final Map<Instruction, Map<Block, Value>> definitions = new LinkedHashMap<>();

  /** The loop must have a preheader, and never run more than {@code trips} times. */
  LoopCopies(Function function, DoWhile form, long trips) {
    this.function = function;
    this.form = form;
    loop = form.loop();
    Block entry = form.entry();
    for (long trip = 1; trip < trips; trip++) {
      entry = peel(entry);
    }
    Edges.keepOnly(form.latch(), form.exit());
    loop.header().setLoop(null);
  }

  /** Gives each use after the loop the value of the trip that left it. */
  void mendUses(DominatorTree dominators) {
    definitions.forEach(
        (original, copies) -> {
          List<Instruction> later =
              original.users().stream().filter(user -> !loop.contains(user.block())).toList();
          if (!later.isEmpty()) {
            copies.put(original.block(), original);
            var repair = new SsaRepair(dominators, original, copies);
            later.forEach(user -> repair.rewrite(user, original));
          }
        });
  }

  /** Puts a copy of the body between {@code entry} and the header, and gives the copy's latch. */
  private Block peel(Block entry) {
    var blocks = new HashMap<Block, Block>();
    var copies = new LinkedHashMap<Instruction, Instruction>();
    for (Block block : loop.blocks()) {
      Block twin = function.addBlock(block.name());
      twin.setLoop(block.equals(loop.header()) ? null : block.loop());
      blocks.put(block, twin);
      for (Instruction instruction : block.instructions()) {
        Instruction copy = instruction.blankCopy();
        twin.insertBefore(null, copy);
        copies.put(instruction, copy);
        definitions.computeIfAbsent(instruction, unused -> new LinkedHashMap<>()).put(twin, copy);
      }
    }
    UnaryOperator<Block> twinOf = block -> blocks.getOrDefault(block, block);
    UnaryOperator<Value> copyOf =
        value -> value instanceof Instruction old ? copies.getOrDefault(old, old) : value;
    copies.forEach((original, copy) -> fill(original, copy, entry, twinOf, copyOf));

    for (Loop.Exit exit : loop.exits()) {
      for (Instruction phi : exit.outside().phis()) {
        phi.addIncoming(twinOf.apply(exit.inside()), copyOf.apply(phi.incoming(exit.inside())));
      }
    }
    Block latch = twinOf.apply(form.latch());
    for (Instruction phi : loop.header().phis()) {
      phi.removeIncoming(entry);
      phi.addIncoming(latch, copyOf.apply(phi.incoming(form.latch())));
    }
    entry.terminator().replaceBlock(loop.header(), twinOf.apply(loop.header()));
    return latch;
  }

  private void fill(
      Instruction original,
      Instruction copy,
      Block entry,
      UnaryOperator<Block> twinOf,
      UnaryOperator<Value> copyOf) {
    if (original.opcode() != Opcode.PHI) {
      original.operands().forEach(operand -> copy.addOperand(copyOf.apply(operand)));
      for (Block target : original.blocks()) {
        copy.addTarget(target.equals(loop.header()) ? target : twinOf.apply(target));
      }
    } else if (original.block().equals(loop.header())) {
      copy.addIncoming(entry, original.incoming(entry));
    } else {
      for (Block source : original.blocks()) {
        copy.addIncoming(twinOf.apply(source), copyOf.apply(original.incoming(source)));
      }
    }
  }
}
