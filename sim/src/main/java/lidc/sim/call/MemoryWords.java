package lidc.sim.call;

import java.util.Arrays;
import lidc.ir.cdfg.Memory;

/**
 * Reads and writes a memory that is held as a {@code long[]}: element after element, each as its
 * lanes, lowest first and without gaps. A read of a word that is not there gives 0, and a write is
 * dropped. A stream is held as the count of the tokens that have moved, and then the tokens.
 */
public final class MemoryWords {
  /** The strobes that write a whole word. */
  public static final long ALL_BYTES = -1;

  private MemoryWords() {}

  /** The words of a memory before the first call; an outside one has none yet. */
  public static long[] atPowerUp(Memory memory) {
    return memory.kind() == Memory.Kind.OUTSIDE
        ? new long[0]
        : Arrays.copyOf(memory.initialWords(), Math.toIntExact(1L << memory.addressWidth()));
  }

  public static long read(Memory memory, long[] words, long index) {
    int position = memory.isStream() ? advance(words) : position(memory, words, index);
    return position < 0 ? 0 : words[position];
  }

  public static void write(Memory memory, long[] words, long index, long word, long strobes) {
    int position = memory.isStream() ? advance(words) : position(memory, words, index);
    if (position >= 0) {
      words[position] ^= (words[position] ^ word) & bitsOf(strobes);
    }
  }

  private static int advance(long[] stream) {
    return ++stream[0] < stream.length ? (int) stream[0] : -1;
  }

  /** Where in {@code words} the word at an index is, or -1 if it is not there. */
  public static int position(Memory memory, long[] words, long index) {
    if (memory.isStream()) {
      return words[0] < words.length ? (int) words[0] : -1;
    }
    long lane = index & ((1L << memory.laneBits()) - 1);
    long position = (index >>> memory.laneBits()) * memory.lanes() + lane;
    return lane < memory.lanes() && position < words.length ? (int) position : -1;
  }

  private static long bitsOf(long strobes) {
    if (strobes == ALL_BYTES) {
      return -1;
    }
    long bits = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      bits |= (((strobes >>> i) & 1) * 0xFF) << (i * Byte.SIZE);
    }
    return bits;
  }
}
