package lidc.ir.kernel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Variable;
import lidc.ir.pointer.Access;
import lidc.ir.pointer.Stride;

/**
 * How an inner object is cut up. It is a table whose rows are as long as its accesses allow, and
 * each access covers whole columns. So an array of scalars is one column, an array of structs has
 * one for each member, and an object that is only reached at fixed places is one row of registers.
 */
final class Layout {
  /** Some bytes of every row. */
  record Column(long start, int size) {}

  /** The part of an access, from its byte {@code first} on, that lies {@code rowsAhead} further. */
  record Part(Column column, long first, long rowsAhead) {}

  private final long rowBytes;
  private final long rows;
  private final TreeSet<Long> cuts = new TreeSet<>();

  Layout(Variable object, long bytes, List<Access> accesses) {
    rowBytes = rowBytes(object, bytes, accesses);
    rows = (bytes + rowBytes - 1) / rowBytes;
    cuts.add(rowBytes);
    for (Access access : accesses) {
      cuts.add(access.stride().remainder(rowBytes));
      cuts.add((access.stride().remainder(rowBytes) + access.size()) % rowBytes);
    }
  }

  private static long rowBytes(Variable object, long bytes, List<Access> accesses) {
    // Reset restores registers but not arrays, so an array that keeps state stays one.
    boolean keepsState =
        object.storage() == Variable.Storage.STATIC && !accesses.stream().allMatch(Access::isLoad);
    if (!(keepsState && object.shape().form() == Shape.Form.ARRAY)
        && accesses.stream().allMatch(access -> access.isFixedWithin(bytes))) {
      return bytes;
    }
    long step =
        accesses.stream().mapToLong(access -> access.stride().modulus()).reduce(0, Stride::gcd);
    int element = Math.max(1, object.shape().elementBytes());
    boolean isRawStorage =
        step > 0 && accesses.stream().anyMatch(access -> access.size() > element);
    return isRawStorage ? step : Stride.gcd(step, element);
  }

  long rowBytes() {
    return rowBytes;
  }

  long rows() {
    return rows;
  }

  List<Part> parts(Access access) {
    var parts = new ArrayList<Part>();
    long start = access.stride().remainder(rowBytes);
    for (long first = 0; first < access.size(); ) {
      long at = (start + first) % rowBytes;
      var column = new Column(at, (int) (requireNonNull(cuts.higher(at)) - at));
      parts.add(new Part(column, first, (start + first) / rowBytes));
      first += column.size();
    }
    return parts;
  }

  /** A column's first words, from the first bytes of the object. */
  long[] words(Column column, byte[] image) {
    long[] words = new long[(int) ((image.length + rowBytes - 1) / rowBytes)];
    for (int row = 0; row < words.length; row++) {
      long start = row * rowBytes + column.start();
      for (int i = 0; i < column.size() && start + i < image.length; i++) {
        words[row] |= Byte.toUnsignedLong(image[(int) start + i]) << (i * Byte.SIZE);
      }
    }
    return words;
  }
}
