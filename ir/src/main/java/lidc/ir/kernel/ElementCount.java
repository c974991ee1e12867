package lidc.ir.kernel;

import java.math.BigInteger;
import java.util.Optional;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;

/**
 * A number of bytes, counted in elements instead. The size is divided out of the expression's own
 * constants, so that nothing is multiplied only to be divided again.
 */
@FunctionalInterface
interface ElementCount {
  /** The type of counts and indices. An offset within an object has no more bits. */
  Type TYPE = Type.I32;

  /** How deep in an expression the size is looked for. */
  int MOST_LEVELS = 10;

  Value build(Builder builder);

  /** Nothing, unless the form of {@code bytes} shows that it is a multiple of the size. */
  static Optional<ElementCount> of(Value bytes, Variable object) {
    return divide(bytes, sizeOfElement(object), MOST_LEVELS);
  }

  /** As in GNU C, arithmetic on a pointer to {@code void} counts bytes. */
  static int sizeOfElement(Variable object) {
    return Math.max(1, object.shape().elementBytes());
  }

  private static Optional<ElementCount> divide(Value bytes, long size, int levels) {
    if (bytes instanceof Constant constant) {
      return constant.signed() % size == 0
          ? Optional.of(builder -> new Constant(TYPE, constant.signed() / size))
          : Optional.empty();
    }
    if (size == 1 || bytes instanceof Undefined) {
      return Optional.of(builder -> narrow(bytes, builder));
    }
    if (levels == 0
        || !(bytes instanceof Instruction operation)
        || operation.type().width() < TYPE.width()) {
      return Optional.empty();
    }
    return switch (operation.opcode()) {
      case ADD, SUB ->
          divide(operation.operand(0), size, levels - 1)
              .flatMap(
                  a ->
                      divide(operation.operand(1), size, levels - 1)
                          .map(b -> combine(operation.opcode(), a, b)));
      case MUL ->
          product(operation.operand(0), operation.operand(1), size, levels - 1)
              .or(() -> product(operation.operand(1), operation.operand(0), size, levels - 1));
      case SHL ->
          operation.operand(1) instanceof Constant count
              ? product(
                  operation.operand(0),
                  new Constant(
                      Type.I64, 1L << Arithmetic.shiftCount(operation.type(), count.bits())),
                  size,
                  levels - 1)
              : Optional.empty();
      case SEXT, ZEXT -> divide(operation.operand(0), size, levels - 1);
      default -> Optional.empty();
    };
  }

  /** Takes the size out of {@code scale}; what a constant scale lacks, out of {@code factor}. */
  private static Optional<ElementCount> product(Value factor, Value scale, long size, int levels) {
    if (scale instanceof Constant constant) {
      long common = BigInteger.valueOf(constant.signed()).gcd(BigInteger.valueOf(size)).longValue();
      var rest = new Constant(TYPE, constant.signed() / common);
      return divide(factor, size / common, levels)
          .map(count -> rest.bits() == 1 ? count : combine(Opcode.MUL, count, builder -> rest));
    }
    return divide(scale, size, levels)
        .map(count -> combine(Opcode.MUL, builder -> narrow(factor, builder), count));
  }

  private static ElementCount combine(Opcode opcode, ElementCount left, ElementCount right) {
    return builder -> builder.binary(opcode, left.build(builder), right.build(builder));
  }

  private static Value narrow(Value value, Builder builder) {
    if (value instanceof Instruction extension
        && (extension.opcode() == Opcode.SEXT || extension.opcode() == Opcode.ZEXT)) {
      return builder.resize(extension.operand(0), TYPE, extension.opcode() == Opcode.SEXT);
    }
    return builder.resize(value, TYPE, true);
  }
}
