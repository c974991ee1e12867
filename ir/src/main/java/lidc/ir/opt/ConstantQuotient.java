package lidc.ir.opt;

import java.math.BigInteger;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;

/**
 * Divides by a constant other than zero, at any width, after Granlund and Montgomery, "Division by
 * Invariant Integers using Multiplication".
 */
final class ConstantQuotient {
  /** The upper half of a product by {@code factor}, shifted right, is the quotient. */
  private record Reciprocal(BigInteger factor, int shift) {
    /** The reciprocal with the least shift that is exact for magnitudes of up to that many bits. */
    static Reciprocal of(BigInteger divisor, int width, int magnitudeBits) {
      for (int power = width; ; power++) {
        BigInteger scale = BigInteger.ONE.shiftLeft(power);
        BigInteger factor = scale.divide(divisor).add(BigInteger.ONE);
        BigInteger excess = factor.multiply(divisor).subtract(scale);
        if (excess.shiftLeft(magnitudeBits).compareTo(scale) <= 0) {
          return new Reciprocal(factor, power - width);
        }
      }
    }
  }

  private ConstantQuotient() {}

  static Value unsigned(Value x, Constant divisor, Builder build) {
    int width = x.type().width();
    int twos = Long.numberOfTrailingZeros(divisor.bits());
    if (Long.bitCount(divisor.bits()) == 1) {
      return build.binary(Opcode.LSHR, x, twos);
    }
    if (divisor.signed() < 0) {
      return build.resize(build.compare(Opcode.ULE, divisor, x), x.type(), false);
    }
    Value dividend = x;
    Reciprocal reciprocal = Reciprocal.of(BigInteger.valueOf(divisor.bits()), width, width);
    if (reciprocal.factor().bitLength() > width && twos > 0) {
      dividend = build.binary(Opcode.LSHR, x, twos);
      reciprocal = Reciprocal.of(BigInteger.valueOf(divisor.bits() >> twos), width, width - twos);
    }
    Value high = build.binary(Opcode.UMULH, dividend, reciprocal.factor().longValue());
    if (reciprocal.factor().bitLength() <= width) {
      return build.binary(Opcode.LSHR, high, reciprocal.shift());
    }
    // The factor's top bit does not fit, so add the dividend for it, halving first to stay in
    // range.
    Value halfGap = build.binary(Opcode.LSHR, build.binary(Opcode.SUB, dividend, high), 1);
    Value mean = build.binary(Opcode.ADD, halfGap, high);
    return build.binary(Opcode.LSHR, mean, reciprocal.shift() - 1);
  }

  static Value signed(Value x, Constant divisor, Builder build) {
    BigInteger magnitude = BigInteger.valueOf(divisor.signed()).abs();
    Value quotient =
        magnitude.bitCount() == 1
            ? signedByPowerOfTwo(x, magnitude.getLowestSetBit(), build)
            : signedByReciprocal(x, magnitude, build);
    return new Term(quotient, divisor.signed() < 0).signed(build);
  }

  private static Value signedByPowerOfTwo(Value x, int exponent, Builder build) {
    if (exponent == 0) {
      return x;
    }
    int width = x.type().width();
    Value signs = build.binary(Opcode.ASHR, x, width - 1);
    Value bias = build.binary(Opcode.LSHR, signs, width - exponent);
    return build.binary(Opcode.ASHR, build.binary(Opcode.ADD, x, bias), exponent);
  }

  private static Value signedByReciprocal(Value x, BigInteger divisor, Builder build) {
    int width = x.type().width();
    Reciprocal reciprocal = Reciprocal.of(divisor, width, width - 1);
    Value high = build.binary(Opcode.SMULH, x, reciprocal.factor().longValue());
    if (reciprocal.factor().bitLength() == width) {
      high = build.binary(Opcode.ADD, high, x);
    }
    Value floor = build.binary(Opcode.ASHR, high, reciprocal.shift());
    return build.binary(Opcode.ADD, floor, build.binary(Opcode.LSHR, x, width - 1));
  }
}
