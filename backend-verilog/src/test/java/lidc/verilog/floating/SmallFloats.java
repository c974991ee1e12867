package lidc.verilog.floating;

import java.math.BigDecimal;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Opcode;

/**
 * Exact arithmetic in a tiny format. A result is rounded by comparing it with the midpoints between
 * all the format's numbers, so this shares no method with the units. Java's doubles give only the
 * signs and the special cases.
 */
final class SmallFloats {
  private final Format format;
  private final long signBit;

  /** The midpoint above each finite magnitude. */
  private final BigDecimal[] midpoints;

  SmallFloats(Format format) {
    this.format = format;
    signBit = 1L << (format.width() - 1);
    midpoints =
        IntStream.range(0, (int) format.infinity())
            .mapToObj(bits -> new BigDecimal((unbounded(bits) + unbounded(bits + 1)) / 2))
            .toArray(BigDecimal[]::new);
  }

  double value(long bits) {
    long magnitude = bits & (signBit - 1);
    if (magnitude > format.infinity()) {
      return Double.NaN;
    }
    double size = magnitude == format.infinity() ? Double.POSITIVE_INFINITY : unbounded(magnitude);
    return bits < signBit ? size : -size;
  }

  /** Rounds a double that is not NaN. */
  long nearest(double value) {
    return round(value, midpoint -> exact(value).abs().compareTo(midpoint));
  }

  long evaluate(Opcode opcode, long a, long b) {
    double x = value(a);
    double y = value(b);
    return switch (opcode) {
      case FEQ -> x == y ? 1 : 0;
      case FLT -> x < y ? 1 : 0;
      case FLE -> x <= y ? 1 : 0;
      default ->
          Double.isNaN(x) || Double.isNaN(y)
              ? (Double.isNaN(x) ? a : b) | format.quietNaN()
              : compute(opcode, x, y);
    };
  }

  private long compute(Opcode opcode, double x, double y) {
    return switch (opcode) {
      case FADD -> round(x + y, m -> exact(x).add(exact(y)).abs().compareTo(m));
      case FSUB -> round(x - y, m -> exact(x).subtract(exact(y)).abs().compareTo(m));
      case FMUL -> round(x * y, m -> exact(x).multiply(exact(y)).abs().compareTo(m));
      case FDIV -> round(x / y, m -> exact(x).abs().compareTo(m.multiply(exact(y).abs())));
      case FSQRT -> round(Math.sqrt(x), m -> exact(x).compareTo(m.multiply(m)));
      default -> throw new IllegalArgumentException(opcode.mnemonic());
    };
  }

  private long round(double estimate, ToIntFunction<BigDecimal> comparedWith) {
    if (Double.isNaN(estimate)) {
      return signBit | format.quietNaN();
    }
    long sign = Math.copySign(1, estimate) < 0 ? signBit : 0;
    if (estimate == 0 || Double.isInfinite(estimate)) {
      return sign | (estimate == 0 ? 0 : format.infinity());
    }
    int low = 0;
    int high = midpoints.length;
    while (low < high) {
      int middle = (low + high) / 2;
      int order = comparedWith.applyAsInt(midpoints[middle]);
      if (order > 0 || (order == 0 && middle % 2 == 1)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return sign | low;
  }

  /** The value of a magnitude, as if the top exponent were like any other. */
  private double unbounded(long magnitude) {
    int exponent = Math.max(1, (int) (magnitude >> format.fractionBits()));
    long significand = magnitude - ((exponent - 1L) << format.fractionBits());
    return Math.scalb((double) significand, exponent - format.bias() - format.fractionBits());
  }

  private static BigDecimal exact(double value) {
    return new BigDecimal(value);
  }
}
