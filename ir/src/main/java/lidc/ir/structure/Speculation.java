package lidc.ir.structure;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.flow.DominatorTree;
import lidc.ir.opt.Cost;
import lidc.ir.opt.Recurrences;
import lidc.ir.region.Region;

/**
 * Which instructions may run where the program does not run them, within one loop or outside all
 * loops. Their hardware exists either way, so the price is time: a select waits for both arms.
 */
final class Speculation {
  /** The time, in adders, from the start of an arm to a value: in all, and on a recurrence. */
  record Delay(int total, int carried) {
    static final Delay NONE = new Delay(0, 0);

    /** Two multipliers and some logic, and no divider or float arithmetic. */
    private static final int MOST_TOTAL = 24;

    /** Less than a multiplier. */
    private static final int MOST_CARRIED = 6;

    Delay max(Delay other) {
      return new Delay(Math.max(total, other.total), Math.max(carried, other.carried));
    }

    boolean isShort() {
      return total <= MOST_TOTAL && carried <= MOST_CARRIED;
    }
  }

  private final Set<Instruction> onRecurrence;
  private final Map<Memory, Integer> reads = new HashMap<>();
  private final Set<Memory> written = new HashSet<>();

  Speculation(Function function, Region body) {
    this(onRecurrence(function), body);
  }

  private Speculation(Set<Instruction> onRecurrence, Region scope) {
    this.onRecurrence = onRecurrence;
    countAccesses(scope);
  }

  Speculation within(Region.Loop loop) {
    return new Speculation(onRecurrence, loop.body());
  }

  /** A read must wait for no write, and take the port from no other read. */
  boolean allows(Instruction instruction) {
    if (instruction.opcode() == Opcode.READ) {
      Memory memory = instruction.memory();
      return !instruction.isVolatile()
          && !written.contains(memory)
          && reads.getOrDefault(memory, 0) == 1;
    }
    return instruction.opcode().isPure();
  }

  /**
   * When the result is there, given when the last operand is. A select costs what steering does.
   */
  Delay after(Instruction instruction, Delay operands) {
    int cost = instruction.opcode() == Opcode.SELECT ? 0 : Cost.of(instruction);
    return new Delay(
        operands.total() + cost,
        operands.carried() + (onRecurrence.contains(instruction) ? cost : 0));
  }

  boolean isRead(Memory memory) {
    return reads.containsKey(memory);
  }

  /** Notes that two reads of a memory have become one. */
  void shareRead(Memory memory) {
    reads.merge(memory, -1, Integer::sum);
  }

  private static Set<Instruction> onRecurrence(Function function) {
    var recurrences = new Recurrences(DominatorTree.of(function));
    var found = new HashSet<Instruction>();
    for (Instruction user : function.instructions()) {
      if (user.operands().stream().anyMatch(operand -> recurrences.isCarried(operand, user))) {
        found.add(user);
      }
    }
    return found;
  }

  private void countAccesses(Region region) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        countAccesses(conditional.ifTrue());
        countAccesses(conditional.ifFalse());
      } else if (step instanceof Region.Loop loop) {
        countAccesses(loop.body());
      } else {
        Instruction instruction = ((Region.Operation) step).instruction();
        if (instruction.opcode() == Opcode.READ) {
          reads.merge(instruction.memory(), 1, Integer::sum);
        }
        written.addAll(instruction.writtenMemories());
      }
    }
  }
}
