package lidc.verilog.proof;

import java.util.Arrays;
import lidc.ir.netlist.Op;

/**
 * The state of a {@link Specification}: the tokens that it has been offered and has not used, those
 * that it owes, and one word of memory. A token has at most three bits.
 */
public final class Tokens {
  /** A token whose data is not promised. */
  public static final long ANY = 8;

  private static final int BITS = 4;

  /** More than any module in a proof can hold. */
  private static final int LONGEST_QUEUE = 9;

  /** A queue has its first token in the lowest bits, and a 1 above its last. */
  private static final long EMPTY = 1;

  private final int inputs;
  private final long[] words;

  Tokens(int inputs, int outputs) {
    this(inputs, new long[inputs + outputs + 1]);
    Arrays.fill(words, 0, inputs + outputs, EMPTY);
  }

  private Tokens(int inputs, long[] words) {
    this.inputs = inputs;
    this.words = words;
  }

  public boolean has(int input) {
    return words[input] != EMPTY;
  }

  public long peek(int input) {
    return words[input] & Op.mask(BITS);
  }

  public long take(int input) {
    long first = peek(input);
    words[input] >>>= BITS;
    return first;
  }

  public void give(int output, long token) {
    offer(inputs + output, token);
  }

  public long memory() {
    return words[words.length - 1];
  }

  public void remember(long word) {
    words[words.length - 1] = word;
  }

  void offer(int input, long token) {
    Violation.unless(length(input) < LONGEST_QUEUE, "tokens go in and never come out");
    int end = BITS * length(input);
    words[input] = (words[input] & Op.mask(end)) | (EMPTY << BITS | token) << end;
  }

  int owed(int output) {
    return length(inputs + output);
  }

  long firstOwed(int output) {
    return peek(inputs + output);
  }

  void deliver(int output) {
    words[inputs + output] >>>= BITS;
  }

  Tokens copy() {
    return new Tokens(inputs, words.clone());
  }

  long[] words() {
    return words;
  }

  private int length(int queue) {
    return (Long.SIZE - Long.numberOfLeadingZeros(words[queue])) / BITS;
  }
}
