package lidc.ir.flow;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;

/**
 * Counts the trips of a short loop by running the few instructions that decide its condition. This
 * serves loops without a counter, such as one that shifts a mask until it is zero.
 */
final class TrialRun {
  private static final int MOST_INSTRUCTIONS = 16;
  private static final int MOST_TRIPS = 128;

  private final DoWhile loop;
  private final Set<Instruction> slice = new LinkedHashSet<>();
  private Map<Value, Long> values = new HashMap<>();

  private TrialRun(DoWhile loop) {
    this.loop = loop;
  }

  static long trips(DoWhile loop) {
    var trial = new TrialRun(loop);
    return trial.include(loop.condition()) ? trial.run() : TripCount.UNKNOWN;
  }

  /** Adds what a value depends on to the slice, and says whether constants decide it. */
  private boolean include(Value value) {
    if (!(value instanceof Instruction instruction)) {
      return value instanceof Constant;
    }
    if (!slice.add(instruction)) {
      return true;
    }
    boolean carried =
        instruction.opcode() == Opcode.PHI && instruction.block().equals(loop.loop().header());
    return slice.size() <= MOST_INSTRUCTIONS
        && (carried || instruction.opcode().isPure())
        && instruction.operands().stream().allMatch(this::include);
  }

  private long run() {
    advance(loop.entry());
    for (int trips = 1; trips <= MOST_TRIPS; trips++) {
      if ((valueOf(loop.condition()) != 0) != loop.repeatsOn()) {
        return trips;
      }
      advance(loop.latch());
    }
    return TripCount.UNKNOWN;
  }

  private void advance(Block from) {
    var next = new HashMap<Value, Long>();
    for (Instruction phi : slice) {
      if (phi.opcode() == Opcode.PHI) {
        next.put(phi, valueOf(phi.incoming(from)));
      }
    }
    values = next;
  }

  private long valueOf(Value value) {
    if (value instanceof Constant constant) {
      return constant.bits();
    }
    Long known = values.get(value);
    if (known == null) {
      var instruction = (Instruction) value;
      known = Folding.fold(instruction, this::valueOf).bits();
      values.put(value, known);
    }
    return known;
  }
}
