package lidc.frontend.type;

import java.math.BigInteger;
import lidc.ir.cdfg.Type;

/** An integer type. As in gcc, a bit-field has a type of exactly its width. */
public record IntegerType(String name, int width, boolean signed) implements CType {
  public static final IntegerType BOOL = new IntegerType("_Bool", 1, false);
  public static final IntegerType CHAR = new IntegerType("char", 8, true);
  public static final IntegerType SIGNED_CHAR = new IntegerType("signed char", 8, true);
  public static final IntegerType UNSIGNED_CHAR = new IntegerType("unsigned char", 8, false);
  public static final IntegerType SHORT = new IntegerType("short", 16, true);
  public static final IntegerType UNSIGNED_SHORT = new IntegerType("unsigned short", 16, false);
  public static final IntegerType INT = new IntegerType("int", 32, true);
  public static final IntegerType UNSIGNED = new IntegerType("unsigned int", 32, false);
  public static final IntegerType LONG = new IntegerType("long", 64, true);
  public static final IntegerType UNSIGNED_LONG = new IntegerType("unsigned long", 64, false);
  public static final IntegerType LONG_LONG = new IntegerType("long long", 64, true);
  public static final IntegerType UNSIGNED_LONG_LONG =
      new IntegerType("unsigned long long", 64, false);

  @Override
  public long size() {
    return Integer.highestOneBit(2 * irType().bytes() - 1);
  }

  @Override
  public Type irType() {
    return Type.integer(width);
  }

  /** The type of a bit-field that is declared with this type. */
  public IntegerType narrowed(int bits) {
    return bits == width ? this : new IntegerType(name + ":" + bits, bits, signed);
  }

  /** The type after the integer promotions. */
  public IntegerType promoted() {
    if (width > INT.width) {
      return this;
    }
    return width == INT.width && !signed ? UNSIGNED : INT;
  }

  /** The type to which the usual arithmetic conversions bring two integers. */
  public static IntegerType common(IntegerType first, IntegerType second) {
    IntegerType a = first.promoted();
    IntegerType b = second.promoted();
    if (a.width != b.width) {
      return a.width > b.width ? a : b;
    }
    if (a.isLongLong() || b.isLongLong()) {
      return a.signed && b.signed ? LONG_LONG : UNSIGNED_LONG_LONG;
    }
    return a.signed ? b : a;
  }

  /** Whether the type holds a number. */
  public boolean holds(BigInteger number) {
    return signed
        ? number.bitLength() < width
        : number.signum() >= 0 && number.bitLength() <= width;
  }

  private boolean isLongLong() {
    return equals(LONG_LONG) || equals(UNSIGNED_LONG_LONG);
  }
}
