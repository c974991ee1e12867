package lidc.sim.limit;

import java.util.Arrays;

/**
 * A chain of dependences: when it ends, and which source lines took most of that time. It keeps no
 * history, so its size is fixed. The shares are Misra and Gries' frequent items: none is too large,
 * and all are exact while the chain passes few lines.
 */
final class Chain {
  static final Chain EMPTY = new Chain(0, new int[0], new long[0]);

  private static final int MOST_LINES = 8;

  final long time;
  private final int[] lines;
  private final long[] shares;

  /** Takes the time that a chain spends at the line of that number. */
  interface ShareConsumer {
    void accept(int line, long share);
  }

  private Chain(long time, int[] lines, long[] shares) {
    this.time = time;
    this.lines = lines;
    this.shares = shares;
  }

  Chain orLater(Chain other) {
    return other.time > time ? other : this;
  }

  Chain orEarlier(Chain other) {
    return other.time < time ? other : this;
  }

  /** This chain, and then an operation at that line which ends at {@code end}. */
  Chain until(long end, int line) {
    if (end == time) {
      return this;
    }
    int place = 0;
    while (place < lines.length && lines[place] != line) {
      place++;
    }
    if (place == MOST_LINES) {
      return displacing(end, line);
    }
    long[] grown = Arrays.copyOf(shares, Math.max(shares.length, place + 1));
    grown[place] += end - time;
    return new Chain(end, place < lines.length ? lines : linesWith(place, line), grown);
  }

  /** Takes the least share from all lines, the new one among them, which frees a place. */
  private Chain displacing(long end, int line) {
    int least = 0;
    for (int i = 1; i < shares.length; i++) {
      least = shares[i] < shares[least] ? i : least;
    }
    long lost = Math.min(shares[least], end - time);
    long[] left = new long[shares.length];
    Arrays.setAll(left, i -> shares[i] - lost);
    if (lost == end - time) {
      return new Chain(end, lines, left);
    }
    left[least] = end - time - lost;
    return new Chain(end, linesWith(least, line), left);
  }

  private int[] linesWith(int place, int line) {
    int[] changed = Arrays.copyOf(lines, Math.max(lines.length, place + 1));
    changed[place] = line;
    return changed;
  }

  void forEachShare(ShareConsumer consumer) {
    for (int i = 0; i < lines.length; i++) {
      consumer.accept(lines[i], shares[i]);
    }
  }
}
