package lidc.verilog.floating;

import java.util.Random;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;

/** Seeded operands that favour special values, ties, cancellation, overflow and underflow. */
public final class EdgeOperands {
  private final Random random = new Random(1);

  public long[] next(Computation operation) {
    Type type = operation.from();
    if (!type.isFloat()) {
      long value = pattern(1 + random.nextInt(type.width()));
      return new long[] {(random.nextBoolean() ? value : -value) & type.mask(), 0};
    }
    long a = number(type);
    long b =
        switch (random.nextInt(6)) {
          case 0 -> a ^ pattern(1 + random.nextInt(Format.of(type).precision())) ^ sign(type);
          case 1 -> withExponent(type, exponent(type, a) + offset(Format.of(type).precision() + 3));
          // The product or the quotient is at or near an edge.
          case 2 -> Arithmetic.evaluate(Opcode.FDIV, type, type, number(type), a, 0) + offset(1);
          case 3 -> Arithmetic.evaluate(Opcode.FDIV, type, type, a, number(type), 0) + offset(1);
          default -> number(type);
        };
    return new long[] {a, b & type.mask()};
  }

  long number(Type type) {
    Format format = Format.of(type);
    int exponent =
        switch (random.nextInt(10)) {
          case 0, 1 -> 0;
          case 2 -> format.topExponent() - random.nextInt(3);
          case 3 -> random.nextInt(format.precision() + 3);
          case 4 -> format.bias() + offset(3);
          case 5 -> format.bias() + random.nextInt(Long.SIZE + 2);
          case 6 -> format.bias() - Format.SINGLE.bias() + offset(Format.SINGLE.precision() + 2);
          case 7 -> format.bias() + (1 << (5 + random.nextInt(3))) + offset(2);
          default -> random.nextInt();
        };
    return withExponent(type, exponent);
  }

  private long withExponent(Type type, int exponent) {
    Format format = Format.of(type);
    long field = exponent & format.topExponent();
    return sign(type) | field << format.fractionBits() | pattern(format.fractionBits());
  }

  private static int exponent(Type type, long bits) {
    return (int) (bits >>> Format.of(type).fractionBits());
  }

  private long pattern(int width) {
    long bits =
        switch (random.nextInt(8)) {
          case 0 -> 0;
          case 1 -> -1L << random.nextInt(width);
          case 2 -> (1L << (width - 1)) | (1L << random.nextInt(width));
          case 3 -> (1L << random.nextInt(width)) + offset(1);
          case 4 -> random.nextLong() << random.nextInt(width);
          case 5 -> ~(1L << random.nextInt(width));
          default -> random.nextLong();
        };
    return bits & Type.integer(width).mask();
  }

  private long sign(Type type) {
    return random.nextBoolean() ? 1L << (type.width() - 1) : 0;
  }

  private int offset(int most) {
    return random.nextInt(-most, most + 1);
  }
}
