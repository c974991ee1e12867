package lidc.bench;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.apache.commons.math3.dfp.Dfp;
import org.apache.commons.math3.dfp.DfpField;
import org.apache.commons.math3.dfp.DfpMath;

/** A function whose error is measured. One with a single operand ignores the second. */
enum Transcendental {
  EXP,
  EXP2,
  LOG,
  LOG2,
  LOG10,
  POW,
  SIN,
  COS,
  TAN,
  TANH,
  ATAN,
  ATAN2;

  /** Enough for 20 digits beyond a double's, after a cancellation of 19. */
  private static final MathContext DIGITS = new MathContext(56);

  private static final DfpField FIELD = new DfpField(DIGITS.getPrecision());

  /** Enough to reduce the largest double. */
  private static final int TURN_PLACES = 380;

  /** 2 pi, by Machin's formula. A field of this many digits would take seconds to make. */
  private static final BigDecimal TURN = arcCotangent(32, 5).subtract(arcCotangent(8, 239));

  String cName() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean isBinary() {
    return this == POW || this == ATAN2;
  }

  /** Within a few ulps of a double, and exactly C's value if that is zero, infinite or NaN. */
  double approximate(double x, double y) {
    return switch (this) {
      case EXP -> StrictMath.exp(x);
      case EXP2 -> StrictMath.pow(2, x);
      case LOG -> StrictMath.log(x);
      case LOG2 -> StrictMath.log(x) / StrictMath.log(2);
      case LOG10 -> StrictMath.log10(x);
      case POW -> x == 1 || (x == -1 && Double.isInfinite(y)) ? 1 : StrictMath.pow(x, y);
      case SIN -> StrictMath.sin(x);
      case COS -> StrictMath.cos(x);
      case TAN -> StrictMath.tan(x);
      case TANH -> StrictMath.tanh(x);
      case ATAN -> StrictMath.atan(x);
      case ATAN2 -> StrictMath.atan2(x, y);
    };
  }

  /** To more than 30 digits, where operands and result are finite and not zero. */
  BigDecimal precise(double x, double y) {
    Dfp a = dfp(new BigDecimal(x));
    return decimal(
        switch (this) {
          case EXP -> a.exp();
          case EXP2 -> a.multiply(FIELD.getLn2()).exp();
          case LOG -> a.log();
          case LOG2 -> a.log().divide(FIELD.getLn2());
          case LOG10 -> a.log().divide(FIELD.getLn10());
          case POW -> power(a, y).multiply(approximate(x, y) < 0 ? -1 : 1);
          case SIN -> sine(x);
          case COS -> DfpMath.cos(reduced(x));
          case TAN -> sine(x).divide(DfpMath.cos(reduced(x)));
          case TANH -> hyperbolicTangent(a);
          case ATAN -> DfpMath.atan(a);
          case ATAN2 -> angle(a, dfp(new BigDecimal(y)));
        });
  }

  private static Dfp power(Dfp base, double exponent) {
    return base.abs().log().multiply(dfp(new BigDecimal(exponent))).exp();
  }

  private static Dfp sine(double x) {
    return DfpMath.sin(reduced(x));
  }

  private static Dfp hyperbolicTangent(Dfp x) {
    double size = Math.abs(x.toDouble());
    if (size < 1e-20 || size > 100) {
      return size < 1 ? x : FIELD.getOne().copySign(x);
    }
    Dfp growth = x.multiply(2).exp();
    return growth.subtract(1).divide(growth.add(1));
  }

  private static Dfp angle(Dfp rise, Dfp run) {
    Dfp principal = DfpMath.atan(rise.divide(run));
    return run.strictlyNegative() ? principal.add(FIELD.getPi().copySign(rise)) : principal;
  }

  private static Dfp reduced(double x) {
    var radians = new BigDecimal(x);
    BigDecimal turns = radians.divide(TURN, 0, RoundingMode.HALF_EVEN);
    return dfp(radians.subtract(turns.multiply(TURN)));
  }

  /** factor * atan(1 / n). */
  private static BigDecimal arcCotangent(int factor, int n) {
    BigInteger sum = BigInteger.ZERO;
    BigInteger power = BigInteger.TEN.pow(TURN_PLACES).divide(BigInteger.valueOf(n));
    for (long odd = 1; power.signum() != 0; odd += 2) {
      sum = sum.add(power.divide(BigInteger.valueOf(odd)));
      power = power.divide(BigInteger.valueOf((long) -n * n));
    }
    return new BigDecimal(sum.multiply(BigInteger.valueOf(factor)), TURN_PLACES);
  }

  private static Dfp dfp(BigDecimal x) {
    BigDecimal rounded = x.round(DIGITS);
    return FIELD.newDfp(rounded.unscaledValue() + "e" + -rounded.scale());
  }

  private static BigDecimal decimal(Dfp x) {
    return new BigDecimal(x.toString());
  }
}
