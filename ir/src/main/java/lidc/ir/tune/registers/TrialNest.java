package lidc.ir.tune.registers;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToLongFunction;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Places;
import lidc.ir.region.Region;

/**
 * Works out the values at the start of an inner loop for made-up arguments. That shows how rows of
 * a variable length most likely lie to each other, and proves nothing.
 */
final class TrialNest {
  private static final int DEEPEST = 40;

  /** The first made-up number, and the distance to each next; far enough from 0 to part rows. */
  private static final long SAMPLE = 37;

  private record Moment(Value value, int run) {}

  private final Region.Loop outer;
  private final Places places;
  private final Map<Value, Long> samples = new HashMap<>();
  private final Map<Moment, Long> known = new HashMap<>();

  TrialNest(Region.Loop outer, Places places) {
    this.outer = outer;
    this.places = places;
  }

  /** The words by which {@code source} starts a run ahead of where {@code read} starts the next. */
  long lead(Instruction source, Instruction read) {
    return read.operand(0)
        .type()
        .signed(bits(source.operand(0), 1, DEEPEST) - bits(read.operand(0), 2, DEEPEST));
  }

  private long bits(Value value, int run, int depth) {
    var moment = new Moment(value, run);
    Long bits = known.get(moment);
    if (bits == null) {
      bits = evaluate(value, run, depth - 1);
      known.put(moment, bits);
    }
    return bits;
  }

  private long evaluate(Value value, int run, int depth) {
    Region.Carried carried = places.asCarried(value).orElse(null);
    if (value instanceof Constant constant) {
      return constant.bits();
    } else if (depth > 0 && carried != null) {
      return run > 0 && places.of(value).region().equals(outer.body())
          ? bits(carried.next(), run - 1, depth)
          : bits(carried.initial(), run, depth);
    } else if (depth > 0 && value instanceof Instruction step && step.opcode().isPure()) {
      IntToLongFunction operand =
          i -> i < step.operands().size() ? bits(step.operand(i), run, depth) : 0;
      return Arithmetic.evaluate(
          step.opcode(),
          step.type(),
          step.operand(0).type(),
          operand.applyAsLong(0),
          operand.applyAsLong(1),
          operand.applyAsLong(2));
    }
    long next = SAMPLE * (samples.size() + 1);
    return samples.computeIfAbsent(value, unused -> next) & value.type().mask();
  }
}
