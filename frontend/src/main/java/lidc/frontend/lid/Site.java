package lidc.frontend.lid;

import lidc.ir.system.Clock;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * Where something stands: on which clock, and if it is known, at which point.
 *
 * @param wires the picoseconds that a millimetre of wire takes there, if that is known
 */
record Site(Clock clock, @Nullable Point point, @Nullable BigFraction wires) {
  /** In millimetres. */
  record Point(BigFraction x, BigFraction y) {
    BigFraction manhattanDistance(Point other) {
      return x.subtract(other.x).abs().add(y.subtract(other.y).abs());
    }
  }

  Site on(Clock other) {
    return new Site(other, point, wires);
  }

  Site movedBy(BigFraction x, BigFraction y) {
    return new Site(
        clock,
        point == null ? new Point(x, y) : new Point(point.x().add(x), point.y().add(y)),
        wires);
  }

  Site withWires(BigFraction delay) {
    return new Site(clock, point, delay);
  }
}
