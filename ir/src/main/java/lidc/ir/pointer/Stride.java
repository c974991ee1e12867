package lidc.ir.pointer;

import org.apache.commons.math3.util.ArithmeticUtils;

/** A number of bytes that is {@code residue} plus a multiple of {@code modulus}, which may be 0. */
public record Stride(long modulus, long residue) {
  public static final Stride ZERO = exactly(0);
  public static final Stride ANY = new Stride(1, 0);

  /** No object is this large, so a larger step can only leave its object. */
  private static final long LIMIT = 1L << 31;

  public Stride {
    if (modulus >= LIMIT || (modulus == 0 && (residue >= LIMIT || residue <= -LIMIT))) {
      modulus = 1;
    }
    residue = modulus == 0 ? residue : Math.floorMod(residue, modulus);
  }

  public static Stride exactly(long bytes) {
    return new Stride(0, bytes);
  }

  public static long gcd(long a, long b) {
    return ArithmeticUtils.gcd(a, b);
  }

  public boolean isExact() {
    return modulus == 0;
  }

  /** Whether the remainder by {@code unit} is always the same. */
  public boolean isFixedIn(long unit) {
    return modulus % unit == 0;
  }

  public long remainder(long unit) {
    return Math.floorMod(residue, unit);
  }

  /** The largest number that divides every value; 0 if the value is 0. */
  public long divisor() {
    return gcd(modulus, residue);
  }

  public Stride or(Stride other) {
    return new Stride(gcd(gcd(modulus, other.modulus), residue - other.residue), residue);
  }

  public Stride plus(Stride other) {
    return new Stride(gcd(modulus, other.modulus), residue + other.residue);
  }

  Stride times(long factor) {
    return new Stride(Math.abs(modulus * factor), residue * factor);
  }

  /** Whether {@code size} bytes from here may share one with {@code otherSize} bytes from there. */
  boolean overlaps(int size, Stride other, int otherSize) {
    long period = gcd(modulus, other.modulus);
    long ahead = other.residue - residue;
    return period == 0
        ? ahead < size && -ahead < otherSize
        : Math.floorMod(ahead, period) < size || Math.floorMod(-ahead, period) < otherSize;
  }
}
