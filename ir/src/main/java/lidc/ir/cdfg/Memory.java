package lidc.ir.cdfg;

import lidc.ir.source.Location;

/**
 * A word-addressed memory of the circuit, which takes the place of C objects once pointers are
 * bound. Names are unique within a kernel, and memories are equal by identity.
 */
public final class Memory {
  /** How a memory is built. */
  public enum Kind {
    /** Outside the module, behind ports. */
    OUTSIDE,
    /** Inside the module, with its initial contents from power-up. */
    INSIDE,
    /** One word inside the module, which reset restores. */
    REGISTER
  }

  private final String name;
  private final Kind kind;
  private final int width;
  private final long depth;
  private final long[] initialWords;
  private final Location location;

  /** A {@code depth} of 0 means that the source does not give one. */
  public Memory(
      String name, Kind kind, int width, long depth, long[] initialWords, Location location) {
    this.name = name;
    this.kind = kind;
    this.width = width;
    this.depth = depth;
    this.initialWords = initialWords.clone();
    this.location = location;
  }

  public String name() {
    return name;
  }

  public Kind kind() {
    return kind;
  }

  public int width() {
    return width;
  }

  public long depth() {
    return depth;
  }

  public Location location() {
    return location;
  }

  /** An inner memory has a word at every address of this width, also past its depth. */
  public int addressWidth() {
    return depth == 0
        ? Integer.SIZE
        : Math.max(1, Long.SIZE - Long.numberOfLeadingZeros(depth - 1));
  }

  /** The first words at power-up; the rest are zero. */
  public long[] initialWords() {
    return initialWords.clone();
  }

  @Override
  public String toString() {
    return name;
  }
}
