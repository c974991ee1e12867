package lidc.sim.stream;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;

/** The tokens that passed one terminal, each with its cycle of the terminal's clock. */
public final class Transfers {
  private static final int LEAST_FOR_A_RATE = 16;

  private long[] values = new long[LEAST_FOR_A_RATE];
  private long[] cycles = new long[LEAST_FOR_A_RATE];
  private int count;

  void add(long value, long cycle) {
    if (count == values.length) {
      values = Arrays.copyOf(values, 2 * count);
      cycles = Arrays.copyOf(cycles, 2 * count);
    }
    values[count] = value;
    cycles[count++] = cycle;
  }

  /** Adds the tokens of a later run. */
  public void addAll(Transfers later) {
    IntStream.range(0, later.count).forEach(n -> add(later.values[n], later.cycles[n]));
  }

  public int count() {
    return count;
  }

  public long value(int ordinal) {
    return values[ordinal];
  }

  public long cycle(int ordinal) {
    return cycles[ordinal];
  }

  /** Tokens for each cycle, if the middle half of the run repeats one pattern at least twice. */
  public Optional<BigFraction> steadyRate() {
    int first = count / 4;
    int gaps = count / 2;
    if (count < LEAST_FOR_A_RATE) {
      return Optional.empty();
    }
    // The longest border of the gaps, as in Knuth, Morris and Pratt's search, gives their period.
    int[] border = new int[gaps];
    for (int i = 1; i < gaps; i++) {
      int length = border[i - 1];
      while (length > 0 && gap(first + i) != gap(first + length)) {
        length = border[length - 1];
      }
      border[i] = length + (gap(first + i) == gap(first + length) ? 1 : 0);
    }
    int period = gaps - border[gaps - 1];
    return 2 * period > gaps
        ? Optional.empty()
        : Optional.of(new BigFraction(period, cycles[first + period] - cycles[first]));
  }

  private long gap(int ordinal) {
    return cycles[ordinal + 1] - cycles[ordinal];
  }
}
