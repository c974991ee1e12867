package lidc.ir.cdfg;

/**
 * The type of an SSA value. Integers have no sign; operations do. Every value fits a {@code long},
 * whose bits above {@code width} are zero. A float is held as its IEEE 754 bits.
 */
public record Type(Kind kind, int width) {
  public static final Type VOID = new Type(Kind.VOID, 0);
  public static final Type I1 = integer(1);
  public static final Type I8 = integer(8);
  public static final Type I16 = integer(16);
  public static final Type I32 = integer(32);
  public static final Type I64 = integer(64);
  public static final Type F32 = new Type(Kind.FLOAT, 32);
  public static final Type F64 = new Type(Kind.FLOAT, 64);

  /** An object's number in the upper 32 bits and a byte offset in the lower; null is 0. */
  public static final Type POINTER = new Type(Kind.POINTER, 64);

  /** The families of types. */
  public enum Kind {
    VOID,
    INTEGER,
    FLOAT,
    POINTER
  }

  public static Type integer(int width) {
    if (width < 1 || width > Long.SIZE) {
      throw new IllegalArgumentException("no integer type has " + width + " bits");
    }
    return new Type(Kind.INTEGER, width);
  }

  public boolean isVoid() {
    return kind == Kind.VOID;
  }

  public boolean isInteger() {
    return kind == Kind.INTEGER;
  }

  public boolean isFloat() {
    return kind == Kind.FLOAT;
  }

  public boolean isPointer() {
    return kind == Kind.POINTER;
  }

  /** Bytes that a value takes in memory. */
  public int bytes() {
    return (width + 7) / 8;
  }

  public long mask() {
    return width == Long.SIZE ? -1L : (1L << width) - 1;
  }

  /** Reads {@code bits} as a two's complement number of this width. */
  public long signed(long bits) {
    int spare = Long.SIZE - width;
    return bits << spare >> spare;
  }

  @Override
  public String toString() {
    return switch (kind) {
      case VOID -> "void";
      case INTEGER -> "i" + width;
      case FLOAT -> "f" + width;
      case POINTER -> "ptr";
    };
  }
}
