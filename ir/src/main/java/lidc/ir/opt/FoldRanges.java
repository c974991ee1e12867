package lidc.ir.opt;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;
import lidc.ir.flow.LoopForest;
import lidc.ir.flow.Relation;
import lidc.ir.flow.Relation.Ordering;
import lidc.ir.opt.bits.Range;
import lidc.ir.opt.bits.ValueRanges;
import lidc.ir.opt.peephole.Narrowing;
import org.jspecify.annotations.Nullable;

/**
 * Uses the ranges of values to decide comparisons, such as the guard of a triangular loop, and to
 * make divisions narrow or unsigned. Keeps the structured form.
 */
public final class FoldRanges implements FunctionPass {
  @Override
  public String name() {
    return "fold-ranges";
  }

  @Override
  public void run(Function function) {
    var ranges = new ValueRanges(function, LoopForest.of(function));
    List<Instruction> instructions = BlockOrder.instructions(function);
    // Users come first, so that each still has the operands whose ranges are known.
    Collections.reverse(instructions);
    for (Instruction instruction : instructions) {
      Value folded = instruction.type().isInteger() ? fold(instruction, ranges) : null;
      if (folded != null) {
        instruction.replaceWith(folded);
      }
    }
  }

  private static @Nullable Value fold(Instruction instruction, ValueRanges ranges) {
    Range range = ranges.of(instruction);
    if (range.isSingle()) {
      return new Constant(instruction.type(), range.min().longValue());
    }
    if (instruction.opcode().isDivision()) {
      Value a = instruction.operand(0);
      Value b = instruction.operand(1);
      return Narrowing.division(
          instruction,
          Math.max(ranges.width(a, false), ranges.width(b, false)),
          Math.max(ranges.width(a, true), ranges.width(b, true)),
          Builder.before(instruction));
    }
    Relation relation = Relation.of(instruction, true).orElse(null);
    if (relation == null || !relation.left().type().isInteger()) {
      return null;
    }
    Constant decided = decide(relation, relation.signed(), ranges);
    return decided == null && relation.isEquality() ? decide(relation, true, ranges) : decided;
  }

  private static @Nullable Constant decide(Relation relation, boolean signed, ValueRanges ranges) {
    Range difference =
        ranges.as(relation.left(), signed).plus(ranges.as(relation.right(), signed).negated());
    Set<Ordering> possible = EnumSet.noneOf(Ordering.class);
    if (difference.min().signum() < 0) {
      possible.add(Ordering.LESS);
    }
    if (difference.contains(Range.of(0))) {
      possible.add(Ordering.EQUAL);
    }
    if (difference.max().signum() > 0) {
      possible.add(Ordering.GREATER);
    }
    if (relation.outcomes().containsAll(possible)) {
      return Constant.TRUE;
    }
    return Collections.disjoint(relation.outcomes(), possible) ? Constant.FALSE : null;
  }
}
