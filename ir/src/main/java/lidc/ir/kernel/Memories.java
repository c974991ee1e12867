package lidc.ir.kernel;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Variable;

/** Makes the memories of a kernel. The first with a C name keeps it; later ones get a number. */
final class Memories {
  private final Map<String, Memory> byName = new LinkedHashMap<>();
  private final Map<String, Integer> namesakes = new HashMap<>();

  Memory outside(Variable object, Shape shape) {
    return add(object, Memory.Kind.OUTSIDE, shape.count(), new long[0]);
  }

  Memory inside(Variable object) {
    Memory.Kind kind =
        object.shape().form() == Shape.Form.SINGLE ? Memory.Kind.REGISTER : Memory.Kind.INSIDE;
    return add(object, kind, Math.max(1, object.shape().count()), initialWords(object));
  }

  List<Memory> all() {
    return List.copyOf(byName.values());
  }

  /** An object's first elements at start-up; the rest are zero. */
  static long[] initialWords(Variable object) {
    byte[] bytes = object.initialBytes();
    int size = object.shape().elementBytes();
    var words = new long[(bytes.length + size - 1) / size];
    for (int i = 0; i < bytes.length; i++) {
      words[i / size] |=
          (Byte.toUnsignedLong(bytes[i]) << (i % size * Byte.SIZE))
              & object.shape().element().mask();
    }
    return words;
  }

  private Memory add(Variable object, Memory.Kind kind, long depth, long[] words) {
    String name = object.name();
    while (byName.containsKey(name)) {
      name = object.name() + "_" + (namesakes.merge(object.name(), 1, Integer::sum) + 1);
    }
    var memory =
        new Memory(name, kind, object.shape().element().width(), depth, words, object.location());
    byName.put(name, memory);
    return memory;
  }
}
