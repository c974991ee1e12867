package lidc.frontend.check;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import lidc.frontend.check.InitializerChecker.Write;
import lidc.frontend.tree.Entity;
import lidc.frontend.tree.Expr;
import lidc.frontend.tree.Image;
import lidc.frontend.type.BitField;
import lidc.ir.source.Location;
import org.jspecify.annotations.Nullable;

/** Carries out an initialiser's writes at compile time. */
final class ImageBuilder {
  private static final int LARGEST = 128 << 20;

  private final byte[] bytes;
  private final NavigableMap<Long, Image.Pointer> pointers = new TreeMap<>();

  private ImageBuilder(int size) {
    bytes = new byte[size];
  }

  /** Builds the image of writes that end at the offset {@code end}. */
  static Image build(List<Write> writes, long end, Location at) {
    if (end > LARGEST) {
      throw new Rejection(at, "this initialiser exceeds the limit of 128 MiB; fill it with a loop");
    }
    var builder = new ImageBuilder((int) end);
    writes.forEach(builder::apply);
    return new Image(ByteBuffer.wrap(builder.bytes), List.copyOf(builder.pointers.values()), end);
  }

  static boolean isConstant(Write write) {
    Expr value = write.value();
    return value == null
        || value instanceof Expr.Literal
        || (value.type().isScalar() && AddressConstant.of(value) != null);
  }

  /** Whether a write may stand in the initialiser of a static object. */
  static boolean isComputable(Write write) {
    return isConstant(write) || knownSource(write) != null;
  }

  private void apply(Write write) {
    Subobject target = write.target();
    Expr value = write.value();
    int offset = (int) target.offset();
    pointers.subMap(target.offset() - Long.BYTES, false, target.end(), false).clear();
    if (value instanceof Expr.Literal literal) {
      put(target, literal.bits());
      return;
    }
    Arrays.fill(bytes, offset, (int) target.end(), (byte) 0);
    if (value == null) {
      return;
    }
    AddressConstant address = value.type().isScalar() ? AddressConstant.of(value) : null;
    Entity source = knownSource(write);
    if (address != null) {
      point(target.offset(), address.entity(), address.offset());
    } else if (source != null) {
      copy(source.image(), target);
    } else {
      throw new Rejection(write.location(), "a static object's initial value must be a constant");
    }
  }

  /** The object that a write copies, if that still holds its image; gcc takes it as a constant. */
  private static @Nullable Entity knownSource(Write write) {
    Entity source = write.value() instanceof Expr.Load load ? Places.entityOf(load.place()) : null;
    return source != null
            && source.strength() == Entity.Strength.DEFINED
            && (source.storage() == Entity.Storage.LITERAL || source.type().isConst())
        ? source
        : null;
  }

  private void copy(Image image, Subobject target) {
    byte[] from = image.bytes().array();
    long size = target.type().size();
    System.arraycopy(from, 0, bytes, (int) target.offset(), (int) Math.min(from.length, size));
    for (Image.Pointer pointer : image.pointers()) {
      if (pointer.offset() < size) {
        point(target.offset() + pointer.offset(), pointer.target(), pointer.addend());
      }
    }
  }

  private void point(long offset, Entity target, long addend) {
    pointers.put(offset, new Image.Pointer(offset, target, addend));
  }

  private void put(Subobject target, long bits) {
    int offset = (int) target.offset();
    BitField field = target.bitField();
    if (field == null) {
      for (int i = 0; i < target.type().size(); i++) {
        bytes[offset + i] = (byte) (bits >>> (Byte.SIZE * i));
      }
      return;
    }
    for (int i = 0; i < field.type().width(); i++) {
      int bit = field.firstBit() + i;
      int index = offset + bit / Byte.SIZE;
      int mask = 1 << (bit % Byte.SIZE);
      bytes[index] = (byte) ((bits >>> i & 1) == 0 ? bytes[index] & ~mask : bytes[index] | mask);
    }
  }
}
