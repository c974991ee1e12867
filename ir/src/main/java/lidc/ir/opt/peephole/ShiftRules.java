package lidc.ir.opt.peephole;

import static lidc.ir.opt.peephole.Patterns.as;
import static lidc.ir.opt.peephole.Patterns.asConstantShift;
import static lidc.ir.opt.peephole.Patterns.is;
import static lidc.ir.opt.peephole.Patterns.zero;

import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.opt.bits.Bits;
import org.jspecify.annotations.Nullable;

/**
 * Simplifies shifts. A constant count ends with the shifted type, and less than its width; a
 * variable count ends no wider than the bits that matter.
 */
final class ShiftRules implements Rules {
  @Override
  public @Nullable Value rewrite(Instruction shift, Builder build) {
    Opcode opcode = shift.opcode();
    if (!opcode.isShift()) {
      return null;
    }
    Value x = shift.operand(0);
    Value count = shift.operand(1);
    if (is(x, 0) || shift.type().equals(Type.I1)) {
      return x;
    }
    if (opcode == Opcode.ASHR && Bits.isNonNegative(x)) {
      return build.binary(Opcode.LSHR, x, count);
    }
    if (!(count instanceof Constant constant)) {
      Value narrow = narrowCount(count, Bits.countWidth(x.type()), build);
      return narrow == null ? null : build.binary(opcode, x, narrow);
    }
    int distance = Arithmetic.shiftCount(x.type(), constant.bits());
    if (distance == 0
        || distance >= x.type().width()
        || !constant.equals(new Constant(x.type(), distance))) {
      return shifted(opcode, x, distance, build);
    }
    if (Bits.possibleOnes(shift) == 0) {
      return zero(x);
    }
    Instruction inner = asConstantShift(x, opcode);
    if (inner != null) {
      return shifted(opcode, inner.operand(0), distance + Bits.shiftDistance(inner), build);
    }
    return opcode == Opcode.SHL ? null : rightShift(opcode, x, distance, build);
  }

  private static @Nullable Value narrowCount(Value count, int width, Builder build) {
    if (count.type().width() > width) {
      return build.resize(count, Type.integer(width), false);
    }
    Instruction extension = as(count, Opcode.ZEXT);
    return extension == null ? null : extension.operand(0);
  }

  /** A shift by a true distance, which may be the width or more. */
  private static Value shifted(Opcode opcode, Value x, int distance, Builder build) {
    int most = x.type().width() - 1;
    if (distance > most && opcode != Opcode.ASHR) {
      return zero(x);
    }
    return distance == 0 || most == 0 ? x : build.binary(opcode, x, Math.min(distance, most));
  }

  private static @Nullable Value rightShift(Opcode opcode, Value x, int distance, Builder build) {
    Type type = x.type();
    boolean signed = opcode == Opcode.ASHR;
    Instruction extension = as(x, signed ? Opcode.SEXT : Opcode.ZEXT);
    if (extension != null) {
      return build.resize(shifted(opcode, extension.operand(0), distance, build), type, signed);
    }
    Instruction left = asConstantShift(x, Opcode.SHL);
    if (left == null) {
      return null;
    }
    int raised = Bits.shiftDistance(left);
    Value low = build.resize(left.operand(0), Type.integer(type.width() - raised), false);
    Value kept = build.resize(low, type, signed);
    return raised > distance
        ? shifted(Opcode.SHL, kept, raised - distance, build)
        : shifted(opcode, kept, distance - raised, build);
  }
}
