package lidc.sim.libc;

import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** Functions that Java lacks, with C's values at zeros, poles and both ends of the range. */
final class SpecialFunctions {
  /** From here on, one is nothing beside a number's square. */
  private static final double LARGE = 0x1p28;

  /** The library's gamma function overflows long before its value does. */
  private static final double DIRECT_GAMMA = 20;

  private static final double GAMMA_OUT_OF_RANGE = 200;

  private SpecialFunctions() {}

  static double asinh(double x) {
    double a = Math.abs(x);
    double magnitude =
        a > LARGE ? logOfTwice(a) : StrictMath.log1p(a + a * a / (1 + Math.sqrt(1 + a * a)));
    return Math.copySign(magnitude, x);
  }

  static double acosh(double x) {
    double over = x - 1;
    return x > LARGE ? logOfTwice(x) : StrictMath.log1p(over + Math.sqrt(over) * Math.sqrt(x + 1));
  }

  static double atanh(double x) {
    double a = Math.abs(x);
    double magnitude = StrictMath.log1p(2 * a / (1 - a)) / 2;
    return a <= 1 ? Math.copySign(magnitude, x) : magnitude;
  }

  static double erf(double x) {
    return Math.abs(x) < 1 / LARGE ? x * (2 / Math.sqrt(Math.PI)) : Erf.erf(x);
  }

  static double gamma(double x) {
    if (x == 0) {
      return 1 / x;
    }
    if (isPole(x)) {
      return Double.NaN;
    }
    if (Math.abs(x) > GAMMA_OUT_OF_RANGE) {
      return x > 0 ? Double.POSITIVE_INFINITY : Math.floor(x) % 2 == 0 ? 0.0 : -0.0;
    }
    if (x > DIRECT_GAMMA) {
      return (x - 1) * gamma(x - 1);
    }
    return x < -DIRECT_GAMMA ? gamma(x + 1) / x : Gamma.gamma(x);
  }

  static double logGamma(double x) {
    if (Double.isInfinite(x) || isPole(x)) {
      return Double.POSITIVE_INFINITY;
    }
    if (x > 0) {
      return x == 1 || x == 2 ? 0 : Gamma.logGamma(x);
    }
    double sine = StrictMath.sin(Math.PI * Math.abs(x - Math.rint(x)));
    return StrictMath.log(Math.PI) - StrictMath.log(sine) - Gamma.logGamma(1 - x);
  }

  private static boolean isPole(double x) {
    return x <= 0 && x == Math.rint(x);
  }

  private static double logOfTwice(double x) {
    return StrictMath.log(x) + StrictMath.log(2);
  }
}
