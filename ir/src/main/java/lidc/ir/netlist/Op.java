package lidc.ir.netlist;

/**
 * What drives a wire. The operands are the {@code a}, {@code b} and {@code c} of a {@link Cell}.
 * Every value fits a {@code long}, whose bits above the wire's width are zero.
 */
public enum Op {
  /** An input port. */
  INPUT(0),
  /** The cell's {@code value}. */
  CONSTANT(0),
  /** True while reset is active, whatever its polarity at the pin. */
  RESET(0),
  /** An output of the instance numbered {@code value}. A flat netlist has none. */
  INSTANCE(0),
  /** At a clock edge: the constant c during reset, if there is a c; otherwise a, if b is true. */
  REGISTER(3),
  /** At a clock edge where b is true: word a of RAM {@code value}, before that edge's write. */
  READ_REGISTERED(2),
  /** Word a of the RAM numbered {@code value}, at once. */
  READ(1),
  /** Another name for a. A flat netlist has none. */
  COPY(1),

  // Operands of the result's width.
  NOT(1),
  AND(2),
  OR(2),
  XOR(2),
  ADD(2),
  SUB(2),

  // The low bits of the product of two operands that are no wider than the result.
  MUL(2),
  SMUL(2),

  // Two operands of one width; the result is one bit.
  EQ(2),
  NE(2),
  ULT(2),
  ULE(2),
  SLT(2),
  SLE(2),

  // a, moved by the unsigned b of any width. A long shift leaves only zeros, or the sign.
  SHL(2),
  LSHR(2),
  ASHR(2),

  /** b if the bit a is true, and else c. */
  MUX(3),
  /** Whether any bit of a is set. */
  ANY(1),
  /** Whether every bit of a is set. */
  ALL(1),

  /** The bits of a from number {@code value} upward. */
  SLICE(1),
  /** a above b. */
  CONCAT(2),
  ZEXT(1),
  SEXT(1);

  private final int arity;

  Op(int arity) {
    this.arity = arity;
  }

  public int arity() {
    return arity;
  }

  /** Whether the wire changes only at a clock edge. */
  public boolean isState() {
    return this == REGISTER || this == READ_REGISTERED;
  }

  /** Whether the operation only rearranges bits, and so costs neither time nor area. */
  public boolean isWiring() {
    return this == COPY || this == SLICE || this == CONCAT || this == ZEXT || this == SEXT;
  }

  public boolean isShift() {
    return this == SHL || this == LSHR || this == ASHR;
  }

  /** The lowest {@code width} bits. */
  public static long mask(int width) {
    return width == Long.SIZE ? -1L : (1L << width) - 1;
  }

  /** Reads the lowest {@code width} bits as a two's complement number. */
  public static long signed(long bits, int width) {
    int spare = Long.SIZE - width;
    return bits << spare >> spare;
  }

  /**
   * Computes an operation that depends on its operands alone.
   *
   * @param value the cell's {@code value}
   */
  public long evaluate(int width, long value, long a, int widthA, long b, int widthB, long c) {
    long bits =
        switch (this) {
          case CONSTANT -> value;
          case COPY, ZEXT -> a;
          case NOT -> ~a;
          case AND -> a & b;
          case OR -> a | b;
          case XOR -> a ^ b;
          case ADD -> a + b;
          case SUB -> a - b;
          case MUL -> a * b;
          case SMUL -> signed(a, widthA) * signed(b, widthB);
          case EQ -> truth(a == b);
          case NE -> truth(a != b);
          case ULT -> truth(Long.compareUnsigned(a, b) < 0);
          case ULE -> truth(Long.compareUnsigned(a, b) <= 0);
          case SLT -> truth(signed(a, widthA) < signed(b, widthB));
          case SLE -> truth(signed(a, widthA) <= signed(b, widthB));
          case SHL -> isLongShift(b) ? 0 : a << b;
          case LSHR -> isLongShift(b) ? 0 : a >>> b;
          case ASHR -> signed(a, widthA) >> (isLongShift(b) ? Long.SIZE - 1 : b);
          case MUX -> a != 0 ? b : c;
          case ANY -> truth(a != 0);
          case ALL -> truth(a == mask(widthA));
          case SLICE -> a >>> value;
          case CONCAT -> a << widthB | b;
          case SEXT -> signed(a, widthA);
          case INPUT, RESET, INSTANCE, REGISTER, READ_REGISTERED, READ ->
              throw new IllegalArgumentException(this + " is no function of its operands");
        };
    return bits & mask(width);
  }

  private static boolean isLongShift(long count) {
    return Long.compareUnsigned(count, Long.SIZE) >= 0;
  }

  private static long truth(boolean condition) {
    return condition ? 1 : 0;
  }
}
