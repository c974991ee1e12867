package lidc.ir.cdfg;

import java.util.List;
import lidc.ir.format.Format;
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
    REGISTER,
    /**
     * Only written, and only as volatile: each write prints its word in the format at its index.
     */
    CONSOLE
  }

  private final String name;
  private final Kind kind;
  private final int width;
  private final long depth;
  private final long[] initialWords;
  private final Location location;
  private List<Format> formats = List.of();
  private int lanes = 1;
  private boolean isStream;
  private boolean hasLast;
  private boolean shared;
  private Partition partition;

  /** A {@code depth} of 0 means that the source does not give one. */
  public Memory(
      String name, Kind kind, int width, long depth, long[] initialWords, Location location) {
    this.name = name;
    this.kind = kind;
    this.width = width;
    this.depth = depth;
    this.initialWords = initialWords.clone();
    this.location = location;
    partition = Partition.none(depth, List.of());
  }

  /** A console whose index chooses among one or more formats. */
  public static Memory console(String name, List<Format> formats, Location location) {
    var console = new Memory(name, Kind.CONSOLE, Long.SIZE, formats.size(), new long[0], location);
    console.formats = List.copyOf(formats);
    return console;
  }

  /**
   * An outside memory whose accesses are volatile and take no notice of their index: each moves the
   * next token. With {@code hasLast}, the top bit of a word marks the end of a packet.
   */
  public static Memory stream(
      String name, int width, long depth, boolean hasLast, Location location) {
    var stream = new Memory(name, Kind.OUTSIDE, width, depth, new long[0], location);
    stream.isStream = true;
    stream.hasLast = hasLast;
    return stream;
  }

  public boolean isStream() {
    return isStream;
  }

  public boolean hasLast() {
    return hasLast;
  }

  /** The width of a word without a stream's mark. */
  public int dataWidth() {
    return hasLast ? width - 1 : width;
  }

  /** The formats of a console; any other memory has none. */
  public List<Format> formats() {
    return formats;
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

  /** An outside memory like this one, each of whose {@link #depth} elements is several words. */
  public Memory inLanes(int words) {
    var wide = new Memory(name, kind, width, depth, initialWords, location);
    wide.lanes = words;
    return wide;
  }

  /** Whether it is written, and several functions use it, so that none sees all its accesses. */
  public boolean isShared() {
    return shared;
  }

  void markShared() {
    shared = true;
  }

  /** The array's dimensions, and the banks into which the source wants it split before lowering. */
  public Partition partition() {
    return partition;
  }

  public void setPartition(Partition partition) {
    this.partition = partition;
  }

  /** The words in one element, lowest bytes first. */
  public int lanes() {
    return lanes;
  }

  /** How many of an index's low bits choose the lane; the others are the element's address. */
  public int laneBits() {
    return Integer.SIZE - Integer.numberOfLeadingZeros(lanes - 1);
  }

  /** An inner memory has a word at every index of this width, also past its depth. */
  public int addressWidth() {
    return elementAddressWidth() + laneBits();
  }

  /** One bit for each byte of a word. */
  public int strobeWidth() {
    return width / Byte.SIZE;
  }

  public int elementAddressWidth() {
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
