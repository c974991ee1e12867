package lidc.ir.opt.peephole;

import static lidc.ir.opt.peephole.Patterns.asConstantShift;
import static lidc.ir.opt.peephole.Patterns.asUnshared;
import static lidc.ir.opt.peephole.Patterns.is;
import static lidc.ir.opt.peephole.Patterns.zero;

import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.opt.bits.Bits;
import org.jspecify.annotations.Nullable;

/** Simplifies products and divisions. Powers of two leave a product as a shift after it. */
final class ProductRules implements Rules {
  @Override
  public @Nullable Value rewrite(Instruction instruction, Builder build) {
    if (instruction.opcode() == Opcode.MUL) {
      return product(instruction.operand(0), instruction.operand(1), build);
    }
    return instruction.opcode().isDivision() ? division(instruction, build) : null;
  }

  private static @Nullable Value product(Value a, Value b, Builder build) {
    if (a.type().equals(Type.I1)) {
      return build.binary(Opcode.AND, a, b);
    }
    Value simpler = b instanceof Constant factor ? multiple(a, factor, build) : null;
    if (simpler == null) {
      simpler = bySpecialFactor(a, b, build);
    }
    return simpler != null ? simpler : bySpecialFactor(b, a, build);
  }

  private static @Nullable Value multiple(Value x, Constant factor, Builder build) {
    if (is(factor, 0)) {
      return factor;
    }
    if (is(factor, 1)) {
      return x;
    }
    if (is(factor, -1)) {
      return build.binary(Opcode.SUB, zero(x), x);
    }
    int twos = Long.numberOfTrailingZeros(factor.bits());
    if (twos > 0) {
      long odd = Long.bitCount(factor.bits()) == 1 ? 1 : factor.signed() >> twos;
      return build.binary(Opcode.SHL, build.binary(Opcode.MUL, x, odd), twos);
    }
    Instruction inner = asUnshared(x, Opcode.MUL);
    return inner != null && inner.operand(1) instanceof Constant other
        ? build.binary(Opcode.MUL, inner.operand(0), other.bits() * factor.bits())
        : null;
  }

  /** A product by a shifted value, or by a truth value. */
  private static @Nullable Value bySpecialFactor(Value x, Value factor, Builder build) {
    Instruction shift = asConstantShift(factor, Opcode.SHL);
    if (shift != null) {
      Value product = build.binary(Opcode.MUL, shift.operand(0), x);
      return build.binary(Opcode.SHL, product, Bits.shiftDistance(shift));
    }
    return !(factor instanceof Constant) && Bits.possibleOnes(factor) == 1
        ? build.select(build.resize(factor, Type.I1, false), x, zero(x))
        : null;
  }

  private static @Nullable Value division(Instruction division, Builder build) {
    Value a = division.operand(0);
    Value b = division.operand(1);
    Value simpler =
        b instanceof Constant divisor ? byConstant(division.opcode(), a, divisor, build) : null;
    return simpler != null
        ? simpler
        : Narrowing.division(
            division,
            Math.max(Bits.unsignedWidth(a), Bits.unsignedWidth(b)),
            Math.max(Bits.signedWidth(a), Bits.signedWidth(b)),
            build);
  }

  private static @Nullable Value byConstant(
      Opcode opcode, Value x, Constant divisor, Builder build) {
    boolean quotient = opcode == Opcode.SDIV || opcode == Opcode.UDIV;
    if (is(divisor, 0)) {
      return quotient ? new Constant(x.type(), -1) : x;
    }
    if (opcode == Opcode.SDIV || opcode == Opcode.SREM) {
      if (!is(divisor, 1) && !is(divisor, -1)) {
        return null;
      }
      return quotient ? build.binary(Opcode.MUL, x, divisor) : zero(x);
    }
    if (Long.bitCount(divisor.bits()) != 1) {
      return null;
    }
    return quotient
        ? build.binary(Opcode.LSHR, x, Long.numberOfTrailingZeros(divisor.bits()))
        : build.binary(Opcode.AND, x, divisor.bits() - 1);
  }
}
