package lidc.sim.bench;

import lidc.ir.cdfg.Signature;
import lidc.ir.source.Location;
import lidc.sim.cdfg.AddressSpace;

/**
 * The memory behind a port, in one call. It lies inside one object, and is empty if its pointer
 * points into none.
 *
 * @param count of elements
 * @param open whether the source gives no size, so that the span ends where it must
 */
record Span(String name, long pointer, ElementType type, int count, boolean written, boolean open) {
  static Span of(Signature.Array array, long pointer, AddressSpace memory) {
    ElementType type = ElementType.of(array);
    long depth = array.memory().depth();
    int room = memory.extent(pointer) / type.bytes();
    int count = array.isQueue() ? 0 : depth == 0 ? room : (int) Math.min(depth, room);
    return new Span(array.memory().name(), pointer, type, count, array.written(), depth == 0);
  }

  static Span of(ScalarPort port, boolean written, long pointer, AddressSpace memory) {
    int count = memory.extent(pointer) < port.type().bytes() ? 0 : 1;
    return new Span(port.name(), pointer, port.type(), count, written, false);
  }

  long end() {
    return pointer + (long) count * type.bytes();
  }

  /** Whether the two share a byte, and either is written. */
  boolean conflictsWith(Span other) {
    return (written || other.written)
        && Math.max(pointer, other.pointer) < Math.min(end(), other.end());
  }

  Span endingAt(long end) {
    return new Span(name, pointer, type, (int) (end - pointer) / type.bytes(), written, open);
  }

  long[] load(AddressSpace memory) {
    int lanes = type.lanes();
    long[] words = new long[count * lanes];
    for (int i = 0; i < words.length; i++) {
      words[i] = memory.load(address(i), type.bytesOf(i % lanes), Location.NONE) & type.wordMask();
    }
    return words;
  }

  /** Stores the span's first words. */
  void store(AddressSpace memory, long[] words) {
    for (int i = 0; i < words.length; i++) {
      memory.store(address(i), type.bytesOf(i % type.lanes()), words[i], Location.NONE);
    }
  }

  private long address(int word) {
    int lanes = type.lanes();
    return pointer + (long) (word / lanes) * type.bytes() + type.offsetOf(word % lanes);
  }
}
