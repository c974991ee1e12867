package lidc.ir.opt.peephole;

import static lidc.ir.opt.peephole.Patterns.as;
import static lidc.ir.opt.peephole.Patterns.asConstantShift;
import static lidc.ir.opt.peephole.Patterns.is;
import static lidc.ir.opt.peephole.Patterns.negated;
import static lidc.ir.opt.peephole.Patterns.partnerOf;
import static lidc.ir.opt.peephole.Patterns.zero;

import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.opt.bits.Bits;
import org.jspecify.annotations.Nullable;

/**
 * Simplifies sums and differences. A constant is added, never subtracted, and a shift that both
 * operands share is done after the addition, which is then narrower.
 */
final class SumRules implements Rules {
  @Override
  public @Nullable Value rewrite(Instruction instruction, Builder build) {
    Opcode opcode = instruction.opcode();
    if (opcode != Opcode.ADD && opcode != Opcode.SUB) {
      return null;
    }
    Value a = instruction.operand(0);
    Value b = instruction.operand(1);
    if (is(b, 0)) {
      return a;
    }
    if (instruction.type().equals(Type.I1)) {
      return build.binary(Opcode.XOR, a, b);
    }
    Value simpler = opcode == Opcode.ADD ? sum(a, b, build) : difference(a, b, build);
    return simpler != null ? simpler : factorShift(opcode, a, b, build);
  }

  private static @Nullable Value sum(Value a, Value b, Builder build) {
    if (a.equals(b)) {
      return build.binary(Opcode.SHL, a, 1);
    }
    if (b instanceof Constant outer) {
      Instruction sum = as(a, Opcode.ADD);
      if (sum != null && sum.operand(1) instanceof Constant inner) {
        return build.binary(Opcode.ADD, sum.operand(0), inner.bits() + outer.bits());
      }
      Instruction difference = as(a, Opcode.SUB);
      if (difference != null && difference.operand(0) instanceof Constant inner) {
        var total = new Constant(a.type(), inner.bits() + outer.bits());
        return build.binary(Opcode.SUB, total, difference.operand(1));
      }
    }
    if (Bits.areDisjoint(a, b)) {
      return build.binary(Opcode.OR, a, b);
    }
    Value simpler = plusDifference(a, b, build);
    return simpler != null ? simpler : plusDifference(b, a, build);
  }

  /** {@code x + (y - x)} and {@code x + (0 - y)}. */
  private static @Nullable Value plusDifference(Value x, Value other, Builder build) {
    Instruction difference = as(other, Opcode.SUB);
    if (difference != null && difference.operand(1).equals(x)) {
      return difference.operand(0);
    }
    Value y = negated(other);
    return y == null ? null : build.binary(Opcode.SUB, x, y);
  }

  private static @Nullable Value difference(Value a, Value b, Builder build) {
    if (a.equals(b)) {
      return zero(a);
    }
    if (b instanceof Constant constant) {
      return build.binary(Opcode.ADD, a, -constant.bits());
    }
    Value rest = partnerOf(b, Opcode.ADD, a);
    if (rest != null) {
      return rest;
    }
    Value excess = partnerOf(a, Opcode.ADD, b);
    if (excess != null) {
      return build.binary(Opcode.SUB, zero(a), excess);
    }
    Instruction sum = as(b, Opcode.ADD);
    if (sum != null && a instanceof Constant outer && sum.operand(1) instanceof Constant inner) {
      var total = new Constant(a.type(), outer.bits() - inner.bits());
      return build.binary(Opcode.SUB, total, sum.operand(0));
    }
    Instruction inner = as(b, Opcode.SUB);
    if (inner == null) {
      return null;
    }
    if (inner.operand(0).equals(a)) {
      return inner.operand(1);
    }
    if (is(inner.operand(0), 0)) {
      return build.binary(Opcode.ADD, a, inner.operand(1));
    }
    return is(a, 0) ? build.binary(Opcode.SUB, inner.operand(1), inner.operand(0)) : null;
  }

  /** {@code (x << 4) + (y << 2)} is {@code ((x << 2) + y) << 2}. */
  private static @Nullable Value factorShift(Opcode opcode, Value a, Value b, Builder build) {
    int shared = Math.min(shiftedBy(a), shiftedBy(b));
    if (shared == 0) {
      return null;
    }
    Value small = build.binary(opcode, unshifted(a, shared, build), unshifted(b, shared, build));
    return build.binary(Opcode.SHL, small, shared);
  }

  private static int shiftedBy(Value value) {
    if (value instanceof Constant constant) {
      return Long.numberOfTrailingZeros(constant.bits());
    }
    Instruction shift = asConstantShift(value, Opcode.SHL);
    return shift == null ? 0 : Bits.shiftDistance(shift);
  }

  private static Value unshifted(Value value, int distance, Builder build) {
    return value instanceof Instruction shift
        ? build.binary(Opcode.SHL, shift.operand(0), Bits.shiftDistance(shift) - distance)
        : new Constant(value.type(), ((Constant) value).signed() >> distance);
  }
}
