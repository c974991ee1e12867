package lidc.cli.equiv;

import java.math.BigInteger;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Wire;

/** The range that an input keeps to. It is a range of signed numbers if it starts below zero. */
public record Assumption(BigInteger low, BigInteger high) {
  public boolean fits(int width) {
    int bits = low.signum() < 0 ? width - 1 : width;
    return low.compareTo(high) <= 0 && low.bitLength() <= bits && high.bitLength() <= bits;
  }

  /** The value if it is in the range, and else the range's start. */
  Wire apply(Wire value) {
    Wire span = value.constant(high.subtract(low).longValue());
    return value.sub(low.longValue()).ule(span).mux(value, value.constant(low.longValue()));
  }

  long apply(long value, int width) {
    long above = (value - low.longValue()) & Op.mask(width);
    boolean isInside = Long.compareUnsigned(above, high.subtract(low).longValue()) <= 0;
    return isInside ? value : low.longValue() & Op.mask(width);
  }

  /** Spreads any number over the range. */
  long pick(long number) {
    return low.add(BigInteger.valueOf(number).mod(size())).longValue();
  }

  BigInteger size() {
    return high.subtract(low).add(BigInteger.ONE);
  }
}
