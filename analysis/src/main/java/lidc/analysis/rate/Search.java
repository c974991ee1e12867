package lidc.analysis.rate;

import java.util.function.LongPredicate;

/** Searches for a threshold by doubling, then halving. */
public final class Search {
  private Search() {}

  /**
   * The least number from {@code from} upward that is enough, if all above it are too.
   *
   * @throws ArithmeticException if none is
   */
  public static long least(long from, LongPredicate isEnough) {
    long tooFew = from - 1;
    long enough = from;
    for (long step = 1; !isEnough.test(enough); step = Math.multiplyExact(step, 2)) {
      tooFew = enough;
      enough = Math.addExact(enough, step);
    }
    while (enough - tooFew > 1) {
      long middle = tooFew + (enough - tooFew) / 2;
      if (isEnough.test(middle)) {
        enough = middle;
      } else {
        tooFew = middle;
      }
    }
    return enough;
  }
}
