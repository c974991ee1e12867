package lidc.frontend.type;

/** Places the members of one struct or union, in order, as gcc does for the System V ABI. */
public final class StructLayout {
  /**
   * What attributes say of a member or of a whole struct.
   *
   * @param alignment the least alignment; 0 if none is stated
   */
  public record Attributes(boolean packed, int alignment) {
    public static final Attributes NONE = new Attributes(false, 0);

    public Attributes and(Attributes other) {
      return new Attributes(packed || other.packed, Math.max(alignment, other.alignment));
    }
  }

  private final StructType struct;
  private final Attributes whole;
  private final int packing;
  private long endBit;
  private int alignment = 1;

  /** Starts a layout; {@code packing} is the value of {@code #pragma pack}, or 0. */
  public StructLayout(StructType struct, Attributes whole, int packing) {
    this.struct = struct;
    this.whole = whole;
    this.packing = packing;
  }

  public void addMember(String name, Qualified type, Attributes own) {
    int aligned = alignmentOf(type, own);
    long offset = roundUp(firstFreeBit(), aligned * (long) Byte.SIZE) / Byte.SIZE;
    struct.add(new StructType.Member(name, type, offset, null));
    alignment = Math.max(alignment, aligned);
    endBit = Math.max(endBit, (offset + type.type().size()) * Byte.SIZE);
  }

  /** Adds a bit-field; one with an empty name only takes room. */
  public void addBitField(String name, Qualified type, int width, Attributes own) {
    var declared = (IntegerType) type.type();
    long unitBits = declared.size() * Byte.SIZE;
    boolean tight = own.packed() || whole.packed() || packing != 0;
    long start = firstFreeBit();
    if (own.alignment() != 0) {
      start = roundUp(start, capped(own.alignment()) * (long) Byte.SIZE);
    }
    // A field spans no more aligned units than its type does, which a typedef may have realigned.
    long alignedBits = type.alignment() * (long) Byte.SIZE;
    if (width == 0 || (!tight && roundUp(start % alignedBits + width, alignedBits) > unitBits)) {
      start = roundUp(start, alignedBits);
    }
    endBit = Math.max(endBit, start + width);
    if (!name.isEmpty()) {
      int unitBytes = tight || alignedBits < unitBits ? 1 : (int) declared.size();
      int firstBit = (int) (start % (unitBytes * (long) Byte.SIZE));
      var field = new BitField(declared.narrowed(width), firstBit, unitBytes);
      struct.add(new StructType.Member(name, type, (start - firstBit) / Byte.SIZE, field));
      alignment = Math.max(alignment, alignmentOf(type, own));
    }
  }

  /** Completes the type. */
  public void finish() {
    int aligned = Math.max(alignment, whole.alignment());
    struct.complete(roundUp(endBit, aligned * (long) Byte.SIZE) / Byte.SIZE, aligned);
  }

  private long firstFreeBit() {
    return struct.isUnion() ? 0 : endBit;
  }

  private int alignmentOf(Qualified type, Attributes own) {
    int natural = own.packed() || whole.packed() ? 1 : type.alignment();
    return capped(Math.max(natural, own.alignment()));
  }

  private int capped(int bytes) {
    return packing == 0 ? bytes : Math.min(bytes, packing);
  }

  private static long roundUp(long value, long multiple) {
    return (value + multiple - 1) / multiple * multiple;
  }
}
