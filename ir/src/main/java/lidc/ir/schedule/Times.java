package lidc.ir.schedule;

import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * The cycles of an endless row of events, which never go back. After the first {@code prefix}, each
 * event comes one {@code period} before the one that is {@code perPeriod} further on.
 *
 * @param listed the prefix and one period
 */
public record Times(List<Long> listed, int perPeriod, long period) {
  /** The function must repeat as described from event {@code prefix} on. */
  public static Times of(int prefix, int perPeriod, long period, LongUnaryOperator cycleOf) {
    return new Times(
        LongStream.range(0, Math.addExact(prefix, perPeriod)).map(cycleOf).boxed().toList(),
        perPeriod,
        period);
  }

  public int prefix() {
    return listed.size() - perPeriod;
  }

  public long at(long event) {
    long periods = Math.max(0, event - prefix()) / perPeriod;
    return listed.get((int) (event - periods * perPeriod)) + periods * period;
  }

  public Times plus(long cycles) {
    return of(prefix(), perPeriod, period, n -> at(n) + cycles);
  }

  /**
   * Of each {@code group} events, which must divide a period's, {@code count} from the {@code
   * first}.
   */
  public Times pick(int group, int first, int count) {
    return of(
        (prefix() + group - 1) / group * count,
        perPeriod / group * count,
        period,
        n -> at(n / count * group + first + n % count));
  }

  /** The same events on a clock that is {@code cycle} times as slow. */
  public Times inCyclesOf(long cycle) {
    long common = ArithmeticUtils.gcd(period, cycle);
    return of(
        prefix(),
        Math.toIntExact(perPeriod * (cycle / common)),
        period / common,
        n -> at(n) / cycle);
  }

  /** Ones in the cycles of the events. */
  public Word word() {
    return word(event -> true);
  }

  /** Ones in the cycles of some events, whose choice repeats as they do. */
  public Word word(LongPredicate isChosen) {
    return Word.of(
        at(prefix()),
        period,
        (ones, length) -> {
          for (long n = 0; at(n) < length; n++) {
            if (at(n) >= 0 && isChosen.test(n)) {
              ones.set((int) at(n));
            }
          }
        });
  }
}
