package lidc.sim.bench;

import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Type;
import lidc.ir.source.Location;
import lidc.sim.cdfg.AddressSpace;

/**
 * The memory behind an array port or a reference port, in one call. It lies inside one object, and
 * is empty if its pointer points into none.
 *
 * @param open whether the source gives no size, so that the span ends where it must
 */
record Span(String name, long pointer, WordType word, int count, boolean written, boolean open) {
  static Span of(Signature.Array array, long pointer, AddressSpace memory) {
    WordType word = WordType.of(array);
    long depth = array.memory().depth();
    int room = memory.extent(pointer) / word.type().bytes();
    int count = depth == 0 ? room : (int) Math.min(depth, room);
    return new Span(array.memory().name(), pointer, word, count, array.written(), depth == 0);
  }

  static Span of(Signature.Scalar scalar, boolean written, long pointer, AddressSpace memory) {
    int count = memory.extent(pointer) < scalar.type().bytes() ? 0 : 1;
    return new Span(scalar.name(), pointer, WordType.of(scalar), count, written, false);
  }

  long end() {
    return address(count);
  }

  /** Whether the two share a byte, and either is written. */
  boolean conflictsWith(Span other) {
    return (written || other.written)
        && Math.max(pointer, other.pointer) < Math.min(end(), other.end());
  }

  Span endingAt(long end) {
    return new Span(
        name, pointer, word, (int) (end - pointer) / word.type().bytes(), written, open);
  }

  long[] load(AddressSpace memory) {
    long[] words = new long[count];
    Type type = word.type();
    for (int i = 0; i < count; i++) {
      words[i] = memory.load(address(i), type.bytes(), Location.NONE) & type.mask();
    }
    return words;
  }

  void store(AddressSpace memory, int index, long bits) {
    memory.store(address(index), word.type().bytes(), bits, Location.NONE);
  }

  private long address(int index) {
    return pointer + (long) index * word.type().bytes();
  }
}
