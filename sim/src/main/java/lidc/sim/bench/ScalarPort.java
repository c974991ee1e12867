package lidc.sim.bench;

import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Signature;

/**
 * What one port of start or done carries: the scalars of a signature from {@code first} on, one for
 * each lane of its type.
 *
 * @param inMemory whether the C program keeps it behind a pointer, as it does every struct
 */
record ScalarPort(Signature.Scalar scalar, int first, ElementType type, boolean inMemory) {
  /** The ports of a signature's inputs, or of its outputs. */
  static List<ScalarPort> of(List<Signature.Scalar> scalars, Function top) {
    return IntStream.range(0, scalars.size())
        .filter(i -> scalars.get(i).offset() == 0)
        .mapToObj(i -> of(scalars.get(i), i, top))
        .toList();
  }

  private static ScalarPort of(Signature.Scalar scalar, int first, Function top) {
    Shape shape = Shape.scalar(scalar.type(), scalar.signed());
    if (scalar.origin() instanceof Signature.FromParameter parameter) {
      shape = top.parameters().get(parameter.index()).shape();
    } else if (scalar.origin() instanceof Signature.FromGlobal global) {
      shape = global.variable().shape();
    }
    return shape.element().isVoid() && shape.elementBytes() > 0
        ? new ScalarPort(scalar, first, ElementType.ofAggregate(shape), true)
        : new ScalarPort(
            scalar,
            first,
            ElementType.ofScalar(scalar),
            scalar.passing() == Signature.Passing.REFERENCE);
  }

  String name() {
    return scalar.name();
  }

  Signature.Origin origin() {
    return scalar.origin();
  }

  boolean isReference() {
    return scalar.passing() == Signature.Passing.REFERENCE;
  }

  boolean isStatus() {
    return origin() instanceof Signature.FromStatus;
  }

  /** This port's words, among those of all inputs or of all outputs. */
  long[] wordsIn(List<Long> all) {
    return all.subList(first, first + type.lanes()).stream().mapToLong(Long::longValue).toArray();
  }
}
