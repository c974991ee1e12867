package lidc.sim.stream;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import lidc.sim.call.Spool;
import org.apache.commons.math3.fraction.BigFraction;

/** The tokens that passed one terminal, each with its cycle of the terminal's clock. */
public final class Transfers {
  private static final int LEAST_FOR_A_RATE = 16;

  private static final int MOST_GAPS = 1 << 19;

  private final Spool values = new Spool();
  private final Spool cycles = new Spool();

  void add(long value, long cycle) {
    values.append(value);
    cycles.append(cycle);
  }

  /** Adds the tokens of a later run. */
  public void addAll(Transfers later) {
    IntStream.range(0, later.count()).forEach(n -> add(later.value(n), later.cycle(n)));
  }

  public int count() {
    return values.size();
  }

  public long value(int ordinal) {
    return values.at(ordinal);
  }

  public long cycle(int ordinal) {
    return cycles.at(ordinal);
  }

  /** Tokens for each cycle, if the middle of the run repeats one pattern at least twice. */
  public Optional<BigFraction> steadyRate() {
    if (count() < LEAST_FOR_A_RATE) {
      return Optional.empty();
    }
    int first = count() / 4;
    long[] gaps = new long[Math.min(count() / 2, MOST_GAPS)];
    Arrays.setAll(gaps, i -> -cycle(first + i) + cycle(first + i + 1));
    // The longest border of the gaps, as in Knuth, Morris and Pratt's search, gives their period.
    int[] border = new int[gaps.length];
    for (int i = 1; i < gaps.length; i++) {
      int length = border[i - 1];
      while (length > 0 && gaps[i] != gaps[length]) {
        length = border[length - 1];
      }
      border[i] = length + (gaps[i] == gaps[length] ? 1 : 0);
    }
    int period = gaps.length - border[gaps.length - 1];
    return 2 * period > gaps.length
        ? Optional.empty()
        : Optional.of(new BigFraction(period, cycle(first + period) - cycle(first)));
  }
}
