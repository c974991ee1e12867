package lidc.ir.schedule;

import java.util.BitSet;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * An ultimately periodic binary word, in its shortest spelling, so that equal words are equal.
 *
 * @param startUp the digits that come once
 * @param period the digits that then repeat for ever
 */
public record Word(String startUp, String period) {
  /** {@code painter} is given a length, and sets the ones up to there. */
  static Word of(long startUp, long period, ObjIntConsumer<BitSet> painter) {
    int length = Math.toIntExact(startUp + period);
    var ones = new BitSet(length);
    painter.accept(ones, length);
    var digits = new StringBuilder(length);
    IntStream.range(0, length).forEach(cycle -> digits.append(ones.get(cycle) ? '1' : '0'));
    int start = (int) startUp;
    String repeated = digits.substring(start);
    int shortest = (repeated + repeated).indexOf(repeated, 1);
    while (start > 0 && ones.get(start - 1) == ones.get(start - 1 + shortest)) {
      start--;
    }
    return new Word(digits.substring(0, start), digits.substring(start, start + shortest));
  }

  public boolean at(int cycle) {
    int later = cycle - startUp.length();
    return (later < 0 ? startUp.charAt(cycle) : period.charAt(later % period.length())) == '1';
  }

  @Override
  public String toString() {
    return startUp + "(" + period + ")";
  }
}
