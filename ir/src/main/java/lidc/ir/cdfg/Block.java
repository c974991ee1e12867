package lidc.ir.cdfg;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A basic block: phis, then other instructions, then one terminator. */
public final class Block {
  final Set<Instruction> incoming = new LinkedHashSet<>();

  private final String name;
  private @Nullable Instruction first;
  private @Nullable Instruction last;
  private @Nullable LoopSource loop;

  Block(String name) {
    this.name = name;
  }

  /** A hint for readers; not unique. */
  public String name() {
    return name;
  }

  /** The loop statement of which this block is the header, if any. */
  public @Nullable LoopSource loop() {
    return loop;
  }

  public void setLoop(@Nullable LoopSource loop) {
    this.loop = loop;
  }

  /** A snapshot of the instructions, so that the block may change while it is walked. */
  public List<Instruction> instructions() {
    var all = new ArrayList<Instruction>();
    for (Instruction at = first; at != null; at = at.next) {
      all.add(at);
    }
    return all;
  }

  public List<Instruction> instructionsAfter(Instruction instruction) {
    var later = new ArrayList<Instruction>();
    for (Instruction at = instruction.next; at != null; at = at.next) {
      later.add(at);
    }
    return later;
  }

  /** The first instruction, if there is one. */
  @Nullable Instruction first() {
    return first;
  }

  public List<Instruction> phis() {
    var phis = new ArrayList<Instruction>();
    for (Instruction at = first; at != null && at.opcode() == Opcode.PHI; at = at.next) {
      phis.add(at);
    }
    return phis;
  }

  /** The first instruction that is not a phi, in a block that has its terminator. */
  public Instruction afterPhis() {
    Instruction at = first;
    while (at != null && at.opcode() == Opcode.PHI) {
      at = at.next;
    }
    return at == null ? terminator() : at;
  }

  public boolean isTerminated() {
    return last != null && last.opcode().isTerminator();
  }

  public Instruction terminator() {
    if (last == null || !isTerminated()) {
      throw new IllegalStateException("block " + name + " has no terminator");
    }
    return last;
  }

  public List<Block> successors() {
    return isTerminated() ? List.copyOf(terminator().blocks()) : List.of();
  }

  public List<Block> predecessors() {
    var predecessors = new ArrayList<Block>(incoming.size());
    incoming.forEach(terminator -> predecessors.add(terminator.block()));
    return predecessors;
  }

  /** Puts an instruction first, taking it from where it was. */
  public void prepend(Instruction instruction) {
    insertBefore(first, instruction);
  }

  /** Puts an instruction last, or just before the terminator, taking it from where it was. */
  public void append(Instruction instruction) {
    insertBefore(isTerminated() ? last : null, instruction);
  }

  /** Puts an instruction before {@code position} (null is the end), taking it from where it was. */
  public void insertBefore(@Nullable Instruction position, Instruction instruction) {
    if (instruction.equals(position)) {
      return;
    }
    if (instruction.block != null) {
      instruction.block.unlink(instruction);
    }
    instruction.block = this;
    join(position == null ? last : position.previous, instruction);
    join(instruction, position);
  }

  void unlink(Instruction instruction) {
    join(instruction.previous, instruction.next);
    instruction.block = null;
    instruction.previous = null;
    instruction.next = null;
  }

  private void join(@Nullable Instruction before, @Nullable Instruction after) {
    if (before == null) {
      first = after;
    } else {
      before.next = after;
    }
    if (after == null) {
      last = before;
    } else {
      after.previous = before;
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
