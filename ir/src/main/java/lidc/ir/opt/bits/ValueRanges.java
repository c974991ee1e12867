package lidc.ir.opt.bits;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;
import lidc.ir.flow.Counter;
import lidc.ir.flow.DoWhile;
import lidc.ir.flow.ExitTest;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;
import lidc.ir.flow.TripCount;

/**
 * A range for every integer value of a function. Ranges start empty and grow until they are stable;
 * a loop's phi that keeps growing is given up, unless it is a counter that an exit test limits.
 */
public final class ValueRanges {
  private static final int MOST_GROWTHS = 4;

  private final Words words;
  private final List<Instruction> order;
  private final Map<Instruction, Accumulator> accumulators = new HashMap<>();
  private final Map<Value, Integer> positions = new HashMap<>();
  private final Map<Value, Range> ranges = new HashMap<>();
  private final Map<Instruction, CounterRange> counters = new HashMap<>();
  private final Map<Value, List<Instruction>> limitedByBound = new HashMap<>();
  private final Map<Instruction, Integer> growths = new HashMap<>();

  /** Covers all that a read can give. */
  @FunctionalInterface
  interface Words {
    Range of(Memory memory);
  }

  public ValueRanges(Function function, LoopForest loops) {
    this(function, loops, memory -> Range.full(Type.integer(memory.width()), true));
  }

  ValueRanges(Function function, LoopForest loops, Words words) {
    this.words = words;
    order = BlockOrder.instructions(function);
    order.removeIf(instruction -> !instruction.type().isInteger());
    order.forEach(instruction -> positions.put(instruction, positions.size()));
    for (Loop loop : loops.outermostFirst()) {
      DoWhile.allowingEarlyExits(loop).ifPresent(this::findCounters);
    }
    grow();
    // All ranges are sound now, so one more evaluation is too, and wins back what was given up.
    order.forEach(
        instruction -> ranges.put(instruction, accumulated(instruction, evaluate(instruction))));
  }

  /** The range of any integer value; all of its type, for one made after this analysis. */
  public Range of(Value value) {
    if (value instanceof Constant constant) {
      return Range.of(constant.signed());
    }
    Range range = value instanceof Undefined ? Range.of(0) : ranges.get(value);
    return range != null ? range : Range.full(value.type(), true);
  }

  /** The numbers that a signed or an unsigned operation can see in a value. */
  public Range as(Value value, boolean signed) {
    return of(value).as(value.type(), signed);
  }

  /** The least width from which sign or zero extension restores a value. */
  public int width(Value value, boolean signed) {
    return of(value).width(value.type(), signed);
  }

  private void findCounters(DoWhile loop) {
    List<ExitTest> tests = ExitTest.all(loop);
    if (tests.isEmpty()) {
      return;
    }
    for (Instruction phi : loop.loop().header().phis()) {
      Counter.of(loop, phi).ifPresent(found -> counters.put(phi, new CounterRange(found, tests)));
    }
    tests.stream()
        .mapToLong(TripCount::allowedBy)
        .filter(trips -> trips > 0)
        .min()
        .ifPresent(trips -> findAccumulators(loop, trips));
    for (ExitTest test : tests) {
      limitedByBound
          .computeIfAbsent(test.bound(), unused -> new ArrayList<>())
          .add(test.counter().phi());
    }
  }

  private void findAccumulators(DoWhile loop, long trips) {
    for (Instruction phi : loop.loop().header().phis()) {
      accumulators.put(
          phi, new Accumulator(phi, phi.incoming(loop.entry()), phi.incoming(loop.latch()), trips));
    }
  }

  private Range accumulated(Instruction instruction, Range range) {
    return Optional.ofNullable(accumulators.get(instruction))
        .flatMap(accumulator -> accumulator.evaluate(this::of))
        .map(sums -> range.orIfShorter(sums.wrapped(instruction.type())))
        .orElse(range);
  }

  private void grow() {
    var stale = new BitSet();
    stale.set(0, order.size());
    int at = 0;
    while (!stale.isEmpty()) {
      at = stale.nextSetBit(at) >= 0 ? stale.nextSetBit(at) : stale.nextSetBit(0);
      stale.clear(at);
      Instruction instruction = order.get(at);
      Range range = widened(instruction, evaluate(instruction));
      if (!range.equals(ranges.put(instruction, range))) {
        List<Instruction> affected = instruction.users();
        affected.addAll(limitedByBound.getOrDefault(instruction, List.of()));
        affected.stream().map(positions::get).filter(Objects::nonNull).forEach(stale::set);
      }
    }
  }

  private Range widened(Instruction instruction, Range range) {
    Range old = ranges.get(instruction);
    if (old == null || !closesCycle(instruction)) {
      return range;
    }
    Range joined = old.join(range, instruction.type());
    boolean givesUp =
        !joined.equals(old) && growths.merge(instruction, 1, Integer::sum) > MOST_GROWTHS;
    return givesUp ? Range.full(instruction.type(), true) : joined;
  }

  private boolean closesCycle(Instruction instruction) {
    int position = positions.getOrDefault(instruction, -1);
    return instruction.operands().stream()
        .anyMatch(operand -> positions.getOrDefault(operand, -1) >= position);
  }

  private Range evaluate(Instruction instruction) {
    Type type = instruction.type();
    if (instruction.opcode() == Opcode.READ) {
      return words.of(instruction.memory());
    }
    if (instruction.opcode() != Opcode.PHI) {
      return RangeArithmetic.of(instruction, this::of).wrapped(type);
    }
    CounterRange counter = counters.get(instruction);
    if (counter != null) {
      return counter.evaluate(this).wrapped(type);
    }
    return instruction.operands().stream()
        .filter(operand -> ranges.containsKey(operand) || !positions.containsKey(operand))
        .map(this::of)
        .reduce((a, b) -> a.join(b, type))
        .orElse(Range.full(type, true));
  }
}
