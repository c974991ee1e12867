package lidc.ir.opt.bits;

import java.math.BigInteger;
import java.util.List;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Relation;

/** The range of an operation's result, given the ranges of its operands. */
public final class RangeArithmetic {
  private static final Range ZERO = Range.of(0);

  /** What is known of the operands. */
  @FunctionalInterface
  public interface Operands {
    Range of(Value value);

    default Range as(Value value, boolean signed) {
      return of(value).as(value.type(), signed);
    }
  }

  private RangeArithmetic() {}

  /** Covers the result of an instruction that is not a phi, and whose type is an integer. */
  public static Range of(Instruction instruction, Operands ranges) {
    Type type = instruction.type();
    List<Value> operands = instruction.operands();
    return switch (instruction.opcode()) {
      case TRUNC -> ranges.of(operands.get(0));
      case ZEXT -> ranges.as(operands.get(0), false);
      case SEXT -> ranges.as(operands.get(0), true);
      case SELECT ->
          chosen(instruction, true, ranges).join(chosen(instruction, false, ranges), type);
      case ADD -> ranges.of(operands.get(0)).plus(ranges.of(operands.get(1)));
      case SUB -> ranges.of(operands.get(0)).plus(ranges.of(operands.get(1)).negated());
      case MUL -> ranges.of(operands.get(0)).times(ranges.of(operands.get(1)));
      case SHL, LSHR, ASHR -> shifted(instruction, ranges);
      case AND, OR, XOR, UDIV, UREM, UMULH ->
          unsigned(
              instruction, ranges.as(operands.get(0), false), ranges.as(operands.get(1), false));
      case SDIV, SREM, SMULH ->
          signed(instruction, ranges.as(operands.get(0), true), ranges.as(operands.get(1), true));
      default -> Range.full(type, true);
    };
  }

  /** What a select can pass on one side, which is less if its condition compares that value. */
  private static Range chosen(Instruction select, boolean side, Operands ranges) {
    Value value = select.operand(side ? 1 : 2);
    Relation relation =
        Relation.of(select.operand(0), side)
            .map(known -> known.right().equals(value) ? known.mirrored() : known)
            .filter(known -> known.left().equals(value) && !known.isEquality())
            // Only a change in one of its own operands has the select evaluated again.
            .filter(
                known ->
                    known.right() instanceof Constant || select.operands().contains(known.right()))
            .orElse(null);
    if (relation == null) {
      return ranges.of(value);
    }
    Range own = ranges.as(value, relation.signed());
    Range limit = ranges.as(relation.right(), relation.signed());
    BigInteger gap = relation.allows(Relation.Ordering.EQUAL) ? BigInteger.ZERO : BigInteger.ONE;
    Range passing =
        relation.allows(Relation.Ordering.LESS)
            ? new Range(own.min(), own.max().min(limit.max().subtract(gap)).max(own.min()))
            : new Range(own.min().max(limit.min().add(gap)).min(own.max()), own.max());
    return ranges.of(value).orIfShorter(passing);
  }

  private static Range shifted(Instruction shift, Operands ranges) {
    int distance = Bits.shiftDistance(shift);
    if (shift.opcode() == Opcode.SHL) {
      return distance < 0
          ? Range.full(shift.type(), true)
          : ranges.of(shift.operand(0)).scaled(BigInteger.ONE.shiftLeft(distance));
    }
    Range source = ranges.as(shift.operand(0), shift.opcode() == Opcode.ASHR);
    return distance < 0 ? source.hull(ZERO) : source.shiftedRight(distance);
  }

  private static Range unsigned(Instruction instruction, Range a, Range b) {
    Type type = instruction.type();
    boolean divisorMayBeZero = b.contains(ZERO);
    return switch (instruction.opcode()) {
      case AND -> upTo(a.max().min(b.max()));
      case OR, XOR -> {
        BigInteger ones = ones(a.max().max(b.max()).bitLength());
        yield upTo(ones.min(a.max().add(b.max())));
      }
      case UDIV -> divisorMayBeZero ? Range.full(type, true) : upTo(a.max().divide(b.min()));
      case UREM -> upTo(divisorMayBeZero ? a.max() : a.max().min(b.max().subtract(BigInteger.ONE)));
      default -> a.times(b).shiftedRight(type.width());
    };
  }

  private static Range signed(Instruction instruction, Range a, Range b) {
    Type type = instruction.type();
    if (instruction.opcode() == Opcode.SMULH) {
      return a.times(b).shiftedRight(type.width());
    }
    Range towardsZero = a.hull(ZERO);
    if (b.min().signum() <= 0) {
      return instruction.opcode() == Opcode.SREM ? towardsZero : Range.full(type, true);
    }
    if (instruction.opcode() == Opcode.SDIV) {
      return new Range(towardsZero.min().divide(b.min()), towardsZero.max().divide(b.min()));
    }
    BigInteger most = b.max().subtract(BigInteger.ONE);
    BigInteger low = towardsZero.min().max(most.negate());
    BigInteger high = towardsZero.max().min(most);
    return new Range(low, high);
  }

  private static BigInteger ones(int count) {
    return BigInteger.ONE.shiftLeft(count).subtract(BigInteger.ONE);
  }

  private static Range upTo(BigInteger max) {
    return new Range(BigInteger.ZERO, max);
  }
}
