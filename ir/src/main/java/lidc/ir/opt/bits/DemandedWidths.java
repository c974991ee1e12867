package lidc.ir.opt.bits;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToIntFunction;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Type;

/**
 * For each instruction, how many of its low bits can reach an effect. The bits above may take any
 * value. Demand starts at nothing and only grows, so it passes through cycles of phis.
 */
public final class DemandedWidths {
  private final Map<Instruction, Integer> widths = new HashMap<>();

  private final ToIntFunction<Memory> wordDemand;

  public DemandedWidths(Function function) {
    this(function, Memory::width);
  }

  /** {@code wordDemand} says how many bits of a word that is written matter. */
  DemandedWidths(Function function, ToIntFunction<Memory> wordDemand) {
    this.wordDemand = wordDemand;
    var work = new ArrayDeque<Instruction>(function.instructions());
    work.removeIf(instruction -> !instruction.hasEffect());
    while (!work.isEmpty()) {
      Instruction user = work.pop();
      for (int i = 0; i < user.operands().size(); i++) {
        if (user.operand(i) instanceof Instruction operand) {
          int width = Math.min(operand.type().width(), demandOn(user, i));
          if (width > of(operand)) {
            widths.put(operand, width);
            work.push(operand);
          }
        }
      }
    }
  }

  public int of(Instruction instruction) {
    return widths.getOrDefault(instruction, 0);
  }

  private int demandOn(Instruction user, int operand) {
    int wanted = of(user);
    if (user.opcode().isShift() && operand == 1) {
      return Bits.countWidth(user.type());
    }
    int distance = Bits.shiftDistance(user);
    return switch (user.opcode()) {
      case ADD, SUB, MUL, OR, XOR, SELECT, PHI, TRUNC, ZEXT, SEXT -> wanted;
      case AND ->
          user.operand(1) instanceof Constant mask
              ? Bits.length(mask.bits() & Type.integer(wanted).mask())
              : wanted;
      case SHL -> wanted - Math.max(0, distance);
      case LSHR, ASHR -> distance < 0 ? Long.SIZE : wanted + distance;
      case WRITE -> operand == 1 ? wordDemand.applyAsInt(user.memory()) : Long.SIZE;
      default -> Long.SIZE;
    };
  }
}
