package lidc.sim.netlist;

/**
 * The compiled code of up to {@link #SIZE} partitions, which share a word of each kind of flag. The
 * static methods here are all that this code calls.
 */
abstract class Bank {
  static final int SIZE = Long.SIZE;

  /** In the result of {@link #commit}: some state has changed. */
  static final int CHANGED = 1;

  /** In the result of {@link #commit}: some watched state has changed. */
  static final int WATCHED_CHANGED = 2;

  private static final int SIGN = Long.SIZE - 1;
  private static final int COUNT_BITS = 6;

  /** Computes the logic and next state of each awake partition, and wakes readers of changes. */
  abstract void evaluate();

  /** Makes the next state of each pending partition current, and wakes readers of changes. */
  abstract int commit();

  /** A partition's flag within the word of its bank. */
  static long bit(int partition) {
    return 1L << (partition % SIZE);
  }

  /** Wakes the partitions of a table, which is a count and then pairs of bank and flags. */
  static void wake(long difference, long[] state, int table) {
    if (difference != 0) {
      int end = table + 2 * (int) state[table];
      for (int at = table + 1; at < end; at += 2) {
        state[(int) state[at]] |= state[at + 1];
      }
    }
  }

  /**
   * Does the write whose enable, address and data start at {@code port}; gives the flipped bits.
   */
  static long write(long[] state, int port, int contents) {
    int word = contents + (int) state[port + 1];
    long difference = (state[word] ^ state[port + 2]) & -state[port];
    state[word] ^= difference;
    return difference;
  }

  static long unsignedLess(long a, long b) {
    return ((~a & b) | ((~a | b) & (a - b))) >>> SIGN;
  }

  static long signedLess(long a, long b) {
    return unsignedLess(a ^ Long.MIN_VALUE, b ^ Long.MIN_VALUE);
  }

  static long shiftLeft(long value, long count) {
    return (value << count) & onesIfShort(count);
  }

  static long shiftRight(long value, long count) {
    return (value >>> count) & onesIfShort(count);
  }

  static long shiftRightSigned(long value, long count) {
    return value >> (count | ~onesIfShort(count));
  }

  private static long onesIfShort(long count) {
    return ((count >>> COUNT_BITS) - 1) >> SIGN;
  }
}
