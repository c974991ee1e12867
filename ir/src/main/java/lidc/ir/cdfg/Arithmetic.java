package lidc.ir.cdfg;

/**
 * The value of every pure operation, which the folder, the interpreters and the circuits share.
 *
 * <p>Where C gives none: a division by zero gives all ones, and its remainder the dividend; the
 * least number over -1 gives itself; a shift count is taken modulo the width, rounded up to a power
 * of two; a float outside an integer type gives what x86-64 does. So do NaNs: a result is the first
 * operand that is NaN, made quiet, and an invalid operation gives the negative quiet NaN.
 */
public final class Arithmetic {
  private static final double TWO_TO_63 = 0x1p63;

  private Arithmetic() {}

  /**
   * Computes one operation. Operands that it does not have are ignored.
   *
   * @param from the type of the first operand
   */
  public static long evaluate(Opcode opcode, Type result, Type from, long a, long b, long c) {
    long bits =
        switch (opcode) {
          case ADD, OFFSET -> a + b;
          case SUB -> a - b;
          case MUL -> a * b;
          case SDIV -> b == 0 ? -1 : from.signed(a) / from.signed(b);
          case UDIV -> b == 0 ? -1 : Long.divideUnsigned(a, b);
          case SREM -> b == 0 ? a : from.signed(a) % from.signed(b);
          case UREM -> b == 0 ? a : Long.remainderUnsigned(a, b);
          case AND -> a & b;
          case OR -> a | b;
          case XOR -> a ^ b;
          case SMULH -> upperHalf(from.signed(a), from.signed(b), 0, from.width());
          case UMULH -> upperHalf(a, b, (a >> 63 & b) + (b >> 63 & a), from.width());
          case SHL -> a << shiftCount(from, b);
          case LSHR -> a >>> shiftCount(from, b);
          case ASHR -> from.signed(a) >> shiftCount(from, b);
          case EQ -> truth(a == b);
          case NE -> truth(a != b);
          case SLT -> truth(from.signed(a) < from.signed(b));
          case SLE -> truth(from.signed(a) <= from.signed(b));
          case ULT -> truth(Long.compareUnsigned(a, b) < 0);
          case ULE -> truth(Long.compareUnsigned(a, b) <= 0);
          case TRUNC, ZEXT, BITCAST -> a;
          case SEXT -> from.signed(a);
          case SELECT -> a != 0 ? b : c;
          default -> evaluateFloat(opcode, result, from, a, b);
        };
    return bits & result.mask();
  }

  /** The distance by which a value of type {@code shifted} really moves. */
  public static int shiftCount(Type shifted, long count) {
    return (int) count & (Integer.highestOneBit(2 * shifted.width() - 1) - 1);
  }

  /** The number that a float's bits stand for. */
  public static double toDouble(Type type, long bits) {
    return type.width() == Float.SIZE
        ? Float.intBitsToFloat((int) bits)
        : Double.longBitsToDouble(bits);
  }

  /** Rounds a number to a float type, and gives its bits. */
  public static long fromDouble(Type type, double value) {
    return type.width() == Float.SIZE
        ? Integer.toUnsignedLong(Float.floatToRawIntBits((float) value))
        : Double.doubleToRawLongBits(value);
  }

  // A double has over twice a float's digits, so rounding through one changes no float result.
  private static long evaluateFloat(Opcode opcode, Type result, Type from, long a, long b) {
    double x = toDouble(from, a);
    double y = toDouble(from, b);
    return switch (opcode) {
      case FADD -> rounded(result, x + y, from, a, b);
      case FSUB -> rounded(result, x - y, from, a, b);
      case FMUL -> rounded(result, x * y, from, a, b);
      case FDIV -> rounded(result, x / y, from, a, b);
      case FSQRT -> rounded(result, Math.sqrt(x), from, a, a);
      case FCONVERT -> rounded(result, x, from, a, a);
      case FEQ -> truth(x == y);
      case FLT -> truth(x < y);
      case FLE -> truth(x <= y);
      case SITOF -> scaledInteger(result, from.signed(a), 1);
      case UITOF ->
          a >= 0 ? scaledInteger(result, a, 1) : scaledInteger(result, a >>> 1 | (a & 1), 2);
      case FTOSI -> truncated(x, result.width());
      case FTOUI ->
          result.width() == Long.SIZE && x >= TWO_TO_63
              ? truncated(x - TWO_TO_63, Long.SIZE) ^ Long.MIN_VALUE
              : truncated(x, Long.SIZE);
      default -> throw new IllegalArgumentException(opcode + " is not pure");
    };
  }

  /** Java leaves the bits of a NaN open, so they are chosen here. */
  private static long rounded(Type result, double value, Type from, long a, long b) {
    if (!Double.isNaN(value)) {
      return fromDouble(result, value);
    }
    if (Double.isNaN(toDouble(from, a))) {
      return quieted(result, from, a);
    }
    long negativeZero = 1L << (from.width() - 1);
    return quieted(result, from, Double.isNaN(toDouble(from, b)) ? b : negativeZero);
  }

  /** The quiet NaN that has the sign and the upper fraction bits of another float. */
  private static long quieted(Type result, Type from, long bits) {
    long sign = bits >>> (from.width() - 1) << (result.width() - 1);
    long payload = bits << (Long.SIZE - fractionBits(from)) >>> (Long.SIZE - fractionBits(result));
    long quietBit = 1L << (fractionBits(result) - 1);
    return sign | fromDouble(result, Double.POSITIVE_INFINITY) | quietBit | payload;
  }

  private static int fractionBits(Type type) {
    return type.width() == Float.SIZE ? 23 : 52;
  }

  private static long scaledInteger(Type result, long value, int scale) {
    double rounded = result.width() == Float.SIZE ? (double) (float) value : (double) value;
    return fromDouble(result, rounded * scale);
  }

  private static long truncated(double value, int width) {
    double limit = Math.scalb(1.0, width - 1);
    return value >= -limit && value < limit ? (long) value : 1L << (width - 1);
  }

  private static long upperHalf(long a, long b, long unsignedCorrection, int width) {
    long high = Math.multiplyHigh(a, b) + unsignedCorrection;
    return width == Long.SIZE ? high : high << (Long.SIZE - width) | (a * b) >>> width;
  }

  private static long truth(boolean condition) {
    return condition ? 1 : 0;
  }
}
