package lidc.ir.pointer;

import java.util.function.IntFunction;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;

/**
 * An integer seen as a number of bytes. A unit is divided out of the expression's own constants, so
 * that nothing is multiplied only to be divided again.
 */
public final class ByteCount {
  /** The type of offsets and indices. An offset within an object has no more bits. */
  public static final Type TYPE = Type.I32;

  private static final int MOST_LEVELS = 10;

  @FunctionalInterface
  private interface Division {
    Value by(long unit, Builder builder);
  }

  private final Value value;
  private final Stride stride;
  private final Division division;

  private ByteCount(Value value, Stride stride, Division division) {
    this.value = value;
    this.stride = stride;
    this.division = division;
  }

  public static ByteCount of(Value bytes) {
    return of(bytes, MOST_LEVELS);
  }

  public Stride stride() {
    return stride;
  }

  /** The count in whole units, rounded down. Its stride must be fixed in the unit. */
  public Value in(long unit, Builder builder) {
    if (stride.isExact()) {
      return constant(Math.floorDiv(stride.residue(), unit));
    }
    return unit == 1 ? narrow(value, builder) : division.by(unit, builder);
  }

  public static Constant constant(long number) {
    return new Constant(TYPE, number);
  }

  /** A sum that costs no instruction where a term is 0 or both are constants. */
  public static Value add(Value left, Value right, Builder builder) {
    if (left instanceof Constant a && right instanceof Constant b) {
      return constant(a.bits() + b.bits());
    }
    if (left.equals(constant(0))) {
      return right;
    }
    return right.equals(constant(0)) ? left : builder.binary(Opcode.ADD, left, right);
  }

  private static ByteCount of(Value bytes, int levels) {
    if (bytes instanceof Constant constant) {
      return indivisible(bytes, Stride.exactly(constant.signed()));
    }
    if (levels == 0
        || !(bytes instanceof Instruction operation)
        || operation.type().width() < TYPE.width()) {
      return indivisible(bytes, Stride.ANY);
    }
    IntFunction<ByteCount> operand = index -> of(operation.operand(index), levels - 1);
    return switch (operation.opcode()) {
      case ADD -> sum(bytes, operand.apply(0), operand.apply(1), 1);
      case SUB -> sum(bytes, operand.apply(0), operand.apply(1), -1);
      case MUL -> product(bytes, operand.apply(0), operand.apply(1));
      case SHL ->
          operation.operand(1) instanceof Constant count
              ? product(
                  bytes,
                  operand.apply(0),
                  of(
                      new Constant(
                          bytes.type(), 1L << Arithmetic.shiftCount(bytes.type(), count.bits()))))
              : indivisible(bytes, Stride.ANY);
      case SEXT, ZEXT -> {
        ByteCount narrower = operand.apply(0);
        yield new ByteCount(bytes, narrower.stride, narrower::in);
      }
      default -> indivisible(bytes, Stride.ANY);
    };
  }

  private static ByteCount indivisible(Value bytes, Stride stride) {
    return new ByteCount(
        bytes,
        stride,
        (unit, builder) -> {
          throw new IllegalArgumentException(
              "no unit of " + unit + " bytes is known to divide this");
        });
  }

  private static ByteCount sum(Value bytes, ByteCount left, ByteCount right, int sign) {
    return new ByteCount(
        bytes,
        left.stride.plus(right.stride.times(sign)),
        (unit, builder) -> {
          long carry =
              Math.floorDiv(
                  left.stride.remainder(unit) + sign * right.stride.remainder(unit), unit);
          Value units =
              builder.binary(
                  sign > 0 ? Opcode.ADD : Opcode.SUB,
                  left.in(unit, builder),
                  right.in(unit, builder));
          return add(units, constant(carry), builder);
        });
  }

  private static ByteCount product(Value bytes, ByteCount left, ByteCount right) {
    if (left.stride.isExact() || right.stride.isExact()) {
      return right.stride.isExact()
          ? scaled(bytes, left, right.stride.residue())
          : scaled(bytes, right, left.stride.residue());
    }
    ByteCount coarse = left.stride.divisor() > right.stride.divisor() ? left : right;
    ByteCount other = coarse.equals(left) ? right : left;
    return new ByteCount(
        bytes,
        new Stride(coarse.stride.divisor(), 0),
        (unit, builder) ->
            builder.binary(Opcode.MUL, other.in(1, builder), coarse.in(unit, builder)));
  }

  /** Takes the unit out of the factor, and what that lacks out of the count. */
  private static ByteCount scaled(Value bytes, ByteCount count, long factor) {
    return new ByteCount(
        bytes,
        count.stride.times(factor),
        (unit, builder) -> {
          long common = Stride.gcd(factor, unit);
          Value part = count.in(unit / common, builder);
          Value units = factor == common ? part : builder.binary(Opcode.MUL, part, factor / common);
          return add(
              units,
              constant(Math.floorDiv(count.stride.remainder(unit / common) * factor, unit)),
              builder);
        });
  }

  private static Value narrow(Value value, Builder builder) {
    if (value instanceof Instruction extension
        && (extension.opcode() == Opcode.SEXT || extension.opcode() == Opcode.ZEXT)) {
      return builder.resize(extension.operand(0), TYPE, extension.opcode() == Opcode.SEXT);
    }
    return builder.resize(value, TYPE, true);
  }
}
