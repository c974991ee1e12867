package lidc.ir.opt.bits;

import java.math.BigInteger;
import lidc.ir.cdfg.Type;

/**
 * An interval of whole numbers. For a value of some type it stands for those numbers modulo two to
 * the width, so sums and products need no care about wrap-around; {@link #as} gives the numbers
 * that a signed or an unsigned operation sees.
 */
public record Range(BigInteger min, BigInteger max) {
  public static Range of(long value) {
    return of(value, value);
  }

  /** The interval between two numbers, in either order. */
  public static Range of(long a, long b) {
    return new Range(BigInteger.valueOf(Math.min(a, b)), BigInteger.valueOf(Math.max(a, b)));
  }

  /** All values of a type. */
  public static Range full(Type type, boolean signed) {
    BigInteger count = BigInteger.ONE.shiftLeft(type.width());
    BigInteger min = signed ? count.shiftRight(1).negate() : BigInteger.ZERO;
    return new Range(min, min.add(count).subtract(BigInteger.ONE));
  }

  /** The least interval of signed or of unsigned values that covers this one. */
  public Range as(Type type, boolean signed) {
    Range window = full(type, signed);
    BigInteger turns = min.subtract(window.min).shiftRight(type.width()).shiftLeft(type.width());
    var moved = new Range(min.subtract(turns), max.subtract(turns));
    return window.contains(moved) ? moved : window;
  }

  /** The shorter of the signed and the unsigned reading. */
  public Range wrapped(Type type) {
    return as(type, true).orIfShorter(as(type, false));
  }

  /** A short range that covers the values of both. */
  public Range join(Range other, Type type) {
    Range signed = as(type, true).hull(other.as(type, true));
    return signed.orIfShorter(as(type, false).hull(other.as(type, false)));
  }

  public Range hull(Range other) {
    return new Range(min.min(other.min), max.max(other.max));
  }

  public Range orIfShorter(Range other) {
    return other.max.subtract(other.min).compareTo(max.subtract(min)) < 0 ? other : this;
  }

  public boolean contains(Range other) {
    return min.compareTo(other.min) <= 0 && other.max.compareTo(max) <= 0;
  }

  public boolean isSingle() {
    return min.equals(max);
  }

  public Range plus(Range other) {
    return new Range(min.add(other.min), max.add(other.max));
  }

  public Range negated() {
    return new Range(max.negate(), min.negate());
  }

  public Range times(Range other) {
    return scaled(other.min).hull(scaled(other.max));
  }

  public Range scaled(BigInteger factor) {
    BigInteger a = min.multiply(factor);
    BigInteger b = max.multiply(factor);
    return new Range(a.min(b), a.max(b));
  }

  public Range shiftedRight(int distance) {
    return new Range(min.shiftRight(distance), max.shiftRight(distance));
  }

  /** The least width from which sign or zero extension restores every value of the range. */
  public int width(Type type, boolean signed) {
    Range seen = as(type, signed);
    int length = Math.max(seen.min.bitLength(), seen.max.bitLength());
    return signed ? length + 1 : Math.max(1, length);
  }
}
