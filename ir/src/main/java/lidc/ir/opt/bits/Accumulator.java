package lidc.ir.opt.bits;

import java.util.List;
import java.util.Optional;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;

/** A loop's phi, if each of at most {@code trips} iterations only adds to it, or leaves it. */
record Accumulator(Instruction phi, Value initial, Value next, long trips) {
  private static final int DEPTH = 6;

  /** Covers the phi, given ranges that cover all other values. */
  Optional<Range> evaluate(RangeArithmetic.Operands ranges) {
    return gain(next, ranges, DEPTH)
        .map(step -> ranges.of(initial).plus(step.times(Range.of(0, trips - 1))));
  }

  /** What a value has over the phi. */
  private Optional<Range> gain(Value value, RangeArithmetic.Operands ranges, int depth) {
    if (value.equals(phi)) {
      return Optional.of(Range.of(0));
    }
    if (depth == 0 || !(value instanceof Instruction step)) {
      return Optional.empty();
    }
    List<Value> operands = step.operands();
    return switch (step.opcode()) {
      case ADD ->
          gain(operands.get(0), ranges, depth - 1)
              .map(ranges.of(operands.get(1))::plus)
              .or(
                  () ->
                      gain(operands.get(1), ranges, depth - 1)
                          .map(ranges.of(operands.get(0))::plus));
      case SUB ->
          gain(operands.get(0), ranges, depth - 1).map(ranges.of(operands.get(1)).negated()::plus);
      case SELECT -> either(operands.get(1), operands.get(2), ranges, depth);
      case PHI ->
          operands.size() == 2
              ? either(operands.get(0), operands.get(1), ranges, depth)
              : Optional.empty();
      default -> Optional.empty();
    };
  }

  private Optional<Range> either(Value a, Value b, RangeArithmetic.Operands ranges, int depth) {
    return gain(a, ranges, depth - 1).flatMap(first -> gain(b, ranges, depth - 1).map(first::hull));
  }
}
