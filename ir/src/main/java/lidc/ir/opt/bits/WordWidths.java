package lidc.ir.opt.bits;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.flow.LoopForest;

/**
 * The bits that the words of some memories need: those that their readers demand, or that all they
 * ever hold can fill. Both start from the least and grow, so a word may depend on older words.
 */
public final class WordWidths {
  /** A figure that still grows after so many rounds is given up. */
  private static final int MOST_ROUNDS = 4;

  /** The low bits that a word keeps, and whether a read extends them by their sign. */
  public record Width(int bits, boolean signed) {}

  private final List<Function> functions;
  private final Map<Memory, Range> ranges = new LinkedHashMap<>();
  private final Map<Memory, Integer> demands = new HashMap<>();

  /** {@code functions} make all accesses to {@code memories}. */
  public WordWidths(List<Function> functions, List<Memory> memories) {
    this.functions = functions;
    for (Memory memory : memories) {
      ranges.put(memory, initialRange(memory));
      demands.put(memory, 0);
    }
    boolean grows = true;
    for (int round = 0; grows; round++) {
      grows = growRanges(round >= MOST_ROUNDS);
    }
    grows = true;
    for (int round = 0; grows; round++) {
      grows = growDemands(round >= MOST_ROUNDS);
    }
  }

  public Width of(Memory memory) {
    Range range = range(memory);
    boolean signed = range.width(word(memory), true) < range.width(word(memory), false);
    int filled = range.width(word(memory), signed);
    int demanded = Math.max(1, demand(memory));
    return filled <= demanded ? new Width(filled, signed) : new Width(demanded, false);
  }

  /** The words after the given ones, also those past the memory's depth, are zero. */
  private static Range initialRange(Memory memory) {
    Range range = Range.of(0);
    for (long bits : memory.initialWords()) {
      range = range.join(Range.of(word(memory).signed(bits)), word(memory));
    }
    return range;
  }

  private boolean growRanges(boolean givesUp) {
    var before = new HashMap<>(ranges);
    for (Function function : functions) {
      var values = new ValueRanges(function, LoopForest.of(function), this::range);
      for (Instruction write : accesses(function, Opcode.WRITE)) {
        Memory memory = write.memory();
        Range joined = range(memory).join(values.of(write.operand(1)), word(memory));
        if (!covers(range(memory), joined, word(memory))) {
          ranges.put(memory, givesUp ? Range.full(word(memory), true) : joined);
        }
      }
    }
    return !ranges.equals(before);
  }

  private static boolean covers(Range old, Range joined, Type type) {
    return old.equals(Range.full(type, true)) || old.equals(joined);
  }

  private boolean growDemands(boolean givesUp) {
    var before = new HashMap<>(demands);
    for (Function function : functions) {
      var wanted = new DemandedWidths(function, this::demand);
      for (Instruction read : accesses(function, Opcode.READ)) {
        if (wanted.of(read) > demand(read.memory())) {
          demands.put(read.memory(), givesUp ? read.memory().width() : wanted.of(read));
        }
      }
    }
    return !demands.equals(before);
  }

  private List<Instruction> accesses(Function function, Opcode opcode) {
    return function.instructions().stream()
        .filter(access -> access.opcode() == opcode && ranges.containsKey(access.memory()))
        .toList();
  }

  private Range range(Memory memory) {
    return ranges.getOrDefault(memory, Range.full(word(memory), true));
  }

  private int demand(Memory memory) {
    return demands.getOrDefault(memory, memory.width());
  }

  private static Type word(Memory memory) {
    return Type.integer(memory.width());
  }
}
