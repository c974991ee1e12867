package lidc.sim.bench;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Signature;
import lidc.ir.cdfg.Type;

/**
 * What a port carries at once, a scalar or a struct or union, and how it lies in a runner's words.
 * Only its fields have a meaning; the bits between them are padding.
 */
final class ElementType {
  /**
   * One scalar inside an element.
   *
   * @param path as C selects it, such as {@code .corner[1].x}; empty if the element is the scalar
   */
  record Field(String path, long firstBit, WordType word) {}

  private final int bytes;
  private final int wordBytes;
  private final long wordMask;
  private final List<Field> fields = new ArrayList<>();

  /** The fields that an initialiser lists: of a union, only those of the first member. */
  private final List<Field> listed = new ArrayList<>();

  private ElementType(Shape shape, int bytes, Type word) {
    this.bytes = bytes;
    wordBytes = word.bytes();
    wordMask = word.mask();
    addElement(shape, bytes, "", 0, true);
  }

  static ElementType of(Signature.Array array) {
    Type word = Type.integer(array.memory().dataWidth());
    return new ElementType(array.shape(), word.bytes() * array.memory().lanes(), word);
  }

  static ElementType ofScalar(Signature.Scalar scalar) {
    Type type = scalar.type();
    return new ElementType(Shape.scalar(type, scalar.signed()), type.bytes(), type);
  }

  /** A struct or union that travels with start or done. */
  static ElementType ofAggregate(Shape shape) {
    return new ElementType(shape, shape.elementBytes(), Type.I64);
  }

  private void addElement(Shape shape, int size, String path, long firstBit, boolean isListed) {
    if (!shape.element().isVoid()) {
      add(new Field(path, firstBit, new WordType(shape.element(), shape.signed())), isListed);
    } else if (shape.members().isEmpty()) {
      for (long i = 0; i < size; i++) {
        String name = size == 1 ? path : path + "[" + i + "]";
        add(new Field(name, firstBit + i * Byte.SIZE, new WordType(Type.I8, false)), isListed);
      }
    }
    long previousStart = -1;
    for (Shape.Member member : shape.members()) {
      String name = member.name().isEmpty() ? path : path + "." + member.name();
      boolean overlays = member.firstBit() == previousStart;
      addMember(member.shape(), name, firstBit + member.firstBit(), isListed && !overlays);
      previousStart = member.shape().bytes() == 0 ? previousStart : member.firstBit();
    }
  }

  private void addMember(Shape shape, String path, long firstBit, boolean isListed) {
    int size = shape.elementBytes();
    for (long i = 0; i < shape.count(); i++) {
      String name = shape.form() == Shape.Form.SINGLE ? path : path + "[" + i + "]";
      addElement(shape, size, name, firstBit + i * size * Byte.SIZE, isListed);
    }
  }

  private void add(Field field, boolean isListed) {
    fields.add(field);
    if (isListed) {
      listed.add(field);
    }
  }

  int bytes() {
    return bytes;
  }

  /** How many words hold an element. The last may be shorter than the others. */
  int lanes() {
    return (bytes + wordBytes - 1) / wordBytes;
  }

  int offsetOf(int lane) {
    return lane * wordBytes;
  }

  int bytesOf(int lane) {
    return Math.min(wordBytes, bytes - offsetOf(lane));
  }

  long wordMask() {
    return wordMask;
  }

  List<Field> listedFields() {
    return listed;
  }

  /** The first field in which the elements at {@code index} differ. */
  Optional<Field> difference(long[] a, long[] b, int index) {
    int start = index * lanes();
    if (Arrays.equals(a, start, start + lanes(), b, start, start + lanes())) {
      return Optional.empty();
    }
    return fields.stream()
        .filter(field -> !field.word().same(get(a, index, field), get(b, index, field)))
        .findFirst();
  }

  String format(long[] words, int index, Field field) {
    return field.word().format(get(words, index, field));
  }

  /** A number, or a list such as {@code {.x = 1, .y = 2}}. */
  String format(long[] words, int index) {
    if (listed.size() == 1 && listed.get(0).path().isEmpty()) {
      return format(words, index, listed.get(0));
    }
    return listed.stream()
        .map(field -> field.path() + " = " + format(words, index, field))
        .collect(joining(", ", "{", "}"));
  }

  /** The words of as many elements as these values of their listed fields begin. */
  long[] pack(long[] values) {
    int each = Math.max(1, listed.size());
    long[] words = new long[(values.length + each - 1) / each * lanes()];
    for (int i = 0; i < values.length; i++) {
      Field field = listed.get(i % each);
      for (int bit = 0; bit < field.word().type().width(); bit++) {
        long at = field.firstBit() + bit;
        words[position(i / each, at)] |= (values[i] >>> bit & 1) << (at % wordBits());
      }
    }
    return words;
  }

  private long get(long[] words, int index, Field field) {
    long value = 0;
    for (int bit = 0; bit < field.word().type().width(); bit++) {
      long at = field.firstBit() + bit;
      value |= (words[position(index, at)] >>> (at % wordBits()) & 1) << bit;
    }
    return value;
  }

  private int position(int index, long bit) {
    return index * lanes() + (int) (bit / wordBits());
  }

  private int wordBits() {
    return wordBytes * Byte.SIZE;
  }
}
