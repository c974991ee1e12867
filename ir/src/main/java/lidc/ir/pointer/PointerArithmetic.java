package lidc.ir.pointer;

import java.util.Collections;
import java.util.List;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;

/** Rewrites what computes with pointers, other than accesses, to compute with their parts. */
public final class PointerArithmetic {
  private final PointsTo pointsTo;
  private final PointerParts parts;

  public PointerArithmetic(PointsTo pointsTo, PointerParts parts) {
    this.pointsTo = pointsTo;
    this.parts = parts;
  }

  /** Makes every load and store of a pointer one of an integer, beside a cast. */
  public static void storeAsIntegers(Function function) {
    for (Instruction access : function.instructions()) {
      if (access.opcode() == Opcode.STORE && access.operand(1).type().isPointer()) {
        access.setOperand(
            1, Builder.before(access).emit(Opcode.BITCAST, Type.I64, access.operand(1)));
      } else if (access.opcode() == Opcode.LOAD && access.type().isPointer()) {
        Builder builder = Builder.before(access);
        Instruction bits = builder.load(Type.I64, access.operand(0));
        if (access.isVolatile()) {
          bits.markVolatile();
        }
        access.replaceWith(builder.emit(Opcode.BITCAST, Type.POINTER, bits));
      }
    }
  }

  /** Afterwards only loads and stores need pointers. */
  public void rewrite(Function function) {
    List<Instruction> all = BlockOrder.instructions(function);
    List<Instruction> casts =
        all.stream()
            .filter(cast -> cast.opcode() == Opcode.BITCAST && cast.operand(0).type().isPointer())
            .toList();
    all.stream()
        .filter(PointsTo::isComparison)
        .toList()
        .forEach(comparison -> comparison.replaceWith(compare(comparison)));
    all.stream()
        .filter(Instruction::isPlaced)
        .filter(PointsTo::isDifference)
        .toList()
        .forEach(this::subtract);
    casts.stream()
        .filter(cast -> cast.userCount() > 0)
        .forEach(cast -> cast.replaceUsesWith(parts.bits(cast.operand(0), Builder.before(cast))));
  }

  private Value compare(Instruction comparison) {
    Builder builder = Builder.before(comparison);
    Value left = comparison.operand(0);
    Value right = comparison.operand(1);
    Targets a = pointsTo.of(left);
    Targets b = pointsTo.of(right);
    boolean equality = comparison.opcode() == Opcode.EQ || comparison.opcode() == Opcode.NE;
    // Order is signed, as a loop that counts down leaves its pointer just before the array.
    Opcode order = comparison.opcode() == Opcode.ULT ? Opcode.SLT : Opcode.SLE;
    Opcode onOffsets = equality ? comparison.opcode() : order;
    boolean tagsDecide =
        !a.opaque()
            && !b.opaque()
            && Collections.disjoint(a.places().keySet(), b.places().keySet());
    if (tagsDecide) {
      return compareTags(onOffsets, left, right, builder);
    }
    long unit = commonUnit(a, b);
    Value offsets =
        builder.compare(onOffsets, offset(left, unit, builder), offset(right, unit, builder));
    if (a.certain().isPresent() && a.certain().equals(b.certain())) {
      return offsets;
    }
    Value sameObject = compareTags(Opcode.EQ, left, right, builder);
    return builder.select(sameObject, offsets, compareTags(onOffsets, left, right, builder));
  }

  private Value compareTags(Opcode opcode, Value left, Value right, Builder builder) {
    if (parts.tag(left) instanceof Constant a && parts.tag(right) instanceof Constant b) {
      return new Constant(
          Type.I1, Arithmetic.evaluate(opcode, Type.I1, a.type(), a.bits(), b.bits(), 0));
    }
    return builder.compare(opcode, parts.tag(left), parts.tag(right));
  }

  /** C divides a difference by the element's size at once; that division goes too. */
  private void subtract(Instruction difference) {
    Builder builder = Builder.before(difference);
    List<Value> pair = PointsTo.pair(difference);
    long unit = commonUnit(pointsTo.of(pair.get(0)), pointsTo.of(pair.get(1)));
    Value units =
        builder.resize(
            builder.binary(
                Opcode.SUB, offset(pair.get(0), unit, builder), offset(pair.get(1), unit, builder)),
            difference.type(),
            true);
    difference.users().stream()
        .filter(user -> user.operand(0).equals(difference) && isDivisionBy(unit, user))
        .forEach(user -> user.replaceWith(units));
    difference.replaceWith(unit == 1 ? units : builder.binary(Opcode.MUL, units, unit));
  }

  /** The unit of the accesses, if both pointers keep to it, so that they need no second offset. */
  private static long commonUnit(Targets a, Targets b) {
    Targets both = a.or(b);
    long elements =
        both.objects().stream()
            .mapToLong(object -> object.shape().elementBytes())
            .reduce(0, Stride::gcd);
    return both.opaque() ? 1 : Math.max(1, Stride.gcd(elements, both.stride().modulus()));
  }

  private Value offset(Value pointer, long unit, Builder builder) {
    return unit == 1
        ? parts.bytes(pointer)
        : parts.offset(
            pointer, new Stride(unit, pointsTo.of(pointer).stride().residue()), unit, builder);
  }

  private static boolean isDivisionBy(long size, Instruction user) {
    return switch (user.opcode()) {
      case SDIV -> user.operand(1) instanceof Constant divisor && divisor.bits() == size;
      case ASHR -> user.operand(1) instanceof Constant count && 1L << count.bits() == size;
      default -> false;
    };
  }
}
