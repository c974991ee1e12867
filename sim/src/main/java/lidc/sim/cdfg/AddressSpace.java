package lidc.sim.cdfg;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import lidc.ir.cdfg.Shape;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import org.jspecify.annotations.Nullable;

/**
 * The objects of a running program, each an array of little-endian bytes.
 *
 * <p>A pointer is an object's number times 2^32, plus a signed 32-bit offset. The number of a dead
 * object is reused only after many others have died, so that most dangling pointers are caught.
 */
public final class AddressSpace {
  /** The most bytes that all live objects may take. */
  public static final int CAPACITY = 1 << 30;

  private static final int QUARANTINE = 4096;
  private static final byte[] NO_BYTES = {};
  private static final VarHandle SHORTS = view(short[].class);
  private static final VarHandle INTS = view(int[].class);
  private static final VarHandle LONGS = view(long[].class);

  /**
   * How an access past an object wraps: as the address of the memory that holds it in a circuit.
   *
   * @param start the offset of element 0
   */
  public record Layout(String name, int start, int elementBytes, int addressWidth) {
    /** For an object that no circuit holds; an access past it stays outside. */
    public static Layout unsized(String name) {
      return new Layout(name, 0, 1, Integer.SIZE);
    }

    public static Layout of(String name, Shape shape) {
      int width = Long.SIZE - Long.numberOfLeadingZeros(Math.max(shape.count() - 1, 1));
      return new Layout("'" + name + "'", 0, Math.max(shape.elementBytes(), 1), width);
    }

    private long wrap(int offset) {
      long relative = (long) offset - start;
      long index = Math.floorDiv(relative, elementBytes) & ((1L << addressWidth) - 1);
      return start + index * elementBytes + Math.floorMod(relative, elementBytes);
    }
  }

  private final Warnings warnings;
  private final Deque<Integer> dead = new ArrayDeque<>();
  private final BitSet live = new BitSet();
  private final List<Layout> layouts = new ArrayList<>(List.of(Layout.unsized("null")));
  private byte[][] objects = {NO_BYTES};
  private long liveBytes;
  private boolean writesWrap = true;
  private @Nullable Diagnostic firstStray;

  AddressSpace(Warnings warnings) {
    this.warnings = warnings;
  }

  private static VarHandle view(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
  }

  /** From now on a write past its object is dropped, as in a circuit with guards. */
  public void guardWrites() {
    writesWrap = false;
  }

  /** The first access past an object. */
  public Optional<Diagnostic> firstStray() {
    return Optional.ofNullable(firstStray);
  }

  public static int numberOf(long pointer) {
    return (int) ((pointer - offsetOf(pointer)) >>> Integer.SIZE);
  }

  public static int offsetOf(long pointer) {
    return (int) pointer;
  }

  /** Adds bytes to a pointer. However many they are, it stays with its object. */
  static long offset(long pointer, long bytes) {
    long base = pointer - offsetOf(pointer);
    return base == 0 ? pointer + bytes : base + offsetOf(pointer + bytes);
  }

  /** Makes a zeroed object, or gives null if there is no room. */
  public long tryAllocate(long size, Layout layout) {
    if (size < 0 || size > CAPACITY - liveBytes) {
      return 0;
    }
    byte[] bytes;
    try {
      bytes = new byte[(int) size];
    } catch (OutOfMemoryError e) {
      return 0;
    }
    int number = dead.size() > QUARANTINE ? dead.remove() : newNumber(layout);
    objects[number] = bytes;
    layouts.set(number, layout);
    live.set(number);
    liveBytes += size;
    return (long) number << Integer.SIZE;
  }

  /** Makes a zeroed object, or ends the run if there is no room. */
  public long allocate(long size, Layout layout, Location at) {
    long pointer = tryAllocate(size, layout);
    if (pointer == 0) {
      throw fault(
          at, "no room for the " + Long.toUnsignedString(size) + " bytes of " + layout.name());
    }
    return pointer;
  }

  private int newNumber(Layout layout) {
    int number = layouts.size();
    layouts.add(layout);
    if (number == objects.length) {
      objects = Arrays.copyOf(objects, 2 * number);
      Arrays.fill(objects, number, objects.length, NO_BYTES);
    }
    return number;
  }

  public void release(long pointer) {
    int number = numberOf(pointer);
    liveBytes -= objects[number].length;
    objects[number] = NO_BYTES;
    live.clear(number);
    dead.add(number);
  }

  /** Lengthens a live object with zeros, if it is shorter than {@code size}. */
  public void grow(long pointer, int size) {
    int number = numberOf(pointer);
    int added = Math.max(size - objects[number].length, 0);
    objects[number] = Arrays.copyOf(objects[number], objects[number].length + added);
    liveBytes += added;
  }

  public boolean isLive(long pointer) {
    int number = numberOf(pointer);
    return number > 0 && live.get(number);
  }

  /** Gives a live object another layout, and returns the one that it had. */
  public Layout exchangeLayout(long pointer, Layout layout) {
    return layouts.set(numberOf(pointer), layout);
  }

  /** The bytes from a pointer to the end of its object; 0 if it points into none. */
  public int extent(long pointer) {
    int offset = offsetOf(pointer);
    return offset < 0 ? 0 : Math.max(objectAt(pointer).length - offset, 0);
  }

  /** Reads 1 to 8 bytes as an unsigned number. */
  public long load(long pointer, int size, Location at) {
    byte[] bytes = objectAt(pointer);
    int offset = offsetOf(pointer);
    if (offset < 0 || offset > bytes.length - size) {
      offset = stray(pointer, size, "read", at);
      if (offset < 0) {
        return 0;
      }
    }
    return switch (size) {
      case Byte.BYTES -> Byte.toUnsignedLong(bytes[offset]);
      case Short.BYTES -> Short.toUnsignedLong((short) SHORTS.get(bytes, offset));
      case Integer.BYTES -> Integer.toUnsignedLong((int) INTS.get(bytes, offset));
      case Long.BYTES -> (long) LONGS.get(bytes, offset);
      default -> loadOdd(bytes, offset, size);
    };
  }

  /** Writes the lowest 1 to 8 bytes of a number. */
  public void store(long pointer, int size, long value, Location at) {
    byte[] bytes = objectAt(pointer);
    int offset = offsetOf(pointer);
    if (offset < 0 || offset > bytes.length - size) {
      offset = stray(pointer, size, "write", at);
      if (offset < 0) {
        return;
      }
    }
    switch (size) {
      case Byte.BYTES -> bytes[offset] = (byte) value;
      case Short.BYTES -> SHORTS.set(bytes, offset, (short) value);
      case Integer.BYTES -> INTS.set(bytes, offset, (int) value);
      case Long.BYTES -> LONGS.set(bytes, offset, value);
      default -> storeOdd(bytes, offset, size, value);
    }
  }

  private static long loadOdd(byte[] bytes, int offset, int size) {
    long value = 0;
    for (int i = size - 1; i >= 0; i--) {
      value = value << Byte.SIZE | Byte.toUnsignedLong(bytes[offset + i]);
    }
    return value;
  }

  private static void storeOdd(byte[] bytes, int offset, int size, long value) {
    for (int i = 0; i < size; i++) {
      bytes[offset + i] = (byte) (value >>> (Byte.SIZE * i));
    }
  }

  public byte[] read(long pointer, int size, Location at) {
    byte[] bytes = new byte[size];
    int inside = Math.min(size, extent(pointer));
    if (inside > 0) {
      System.arraycopy(objectAt(pointer), offsetOf(pointer), bytes, 0, inside);
    }
    for (int i = inside; i < size; i++) {
      bytes[i] = (byte) load(pointer + i, 1, at);
    }
    return bytes;
  }

  public void write(long pointer, byte[] bytes, Location at) {
    int inside = Math.min(bytes.length, extent(pointer));
    if (inside > 0) {
      System.arraycopy(bytes, 0, objectAt(pointer), offsetOf(pointer), inside);
    }
    for (int i = inside; i < bytes.length; i++) {
      store(pointer + i, 1, bytes[i], at);
    }
  }

  /**
   * The character of a string at {@code pointer}. A string ends with its object, with a warning.
   */
  public int character(long pointer, int size, Location at) {
    long value = load(pointer, size, at);
    return extent(pointer) < size ? 0 : (int) value;
  }

  private byte[] objectAt(long pointer) {
    int number = numberOf(pointer);
    return number >= 0 && number < objects.length ? objects[number] : NO_BYTES;
  }

  /** The offset that an access past its object wraps to, or -1 if that is outside too. */
  private int stray(long pointer, int size, String access, Location at) {
    int number = numberOf(pointer);
    if (!isLive(pointer)) {
      throw fault(at, access + " through " + describeInvalid(number));
    }
    Layout layout = layouts.get(number);
    int length = objects[number].length;
    long wrapped = layout.wrap(offsetOf(pointer));
    boolean inside =
        wrapped >= 0 && wrapped <= length - size && (writesWrap || !access.equals("write"));
    Supplier<String> message =
        () -> describeStray(access, layout, offsetOf(pointer), length, inside ? wrapped : -1);
    warnings.warn(Warnings.Kind.PAST_OBJECT, at, message);
    if (firstStray == null) {
      firstStray = Diagnostic.warning(at, message.get());
    }
    return inside ? (int) wrapped : -1;
  }

  private String describeInvalid(int number) {
    if (number == 0) {
      return "a null pointer";
    }
    return number > 0 && number < layouts.size()
        ? "a dangling pointer to " + layouts.get(number).name()
        : "a pointer to no object";
  }

  private static String describeStray(
      String access, Layout layout, int offset, int length, long wrapped) {
    int stride = layout.elementBytes();
    String unit = stride == 1 ? "byte " : "element ";
    String lost = access.equals("read") ? "it gives 0" : "it is dropped";
    return String.format(
        Locale.ROOT,
        "%s at %s%d goes outside %s, which has %d; %s",
        access,
        unit,
        Math.floorDiv((long) offset - layout.start(), stride),
        layout.name(),
        (length - layout.start()) / stride,
        wrapped < 0 ? lost : "it wraps to " + unit + (wrapped - layout.start()) / stride);
  }

  static CheckFailedException fault(Location at, String message) {
    return new CheckFailedException(Diagnostic.error(at, message));
  }
}
