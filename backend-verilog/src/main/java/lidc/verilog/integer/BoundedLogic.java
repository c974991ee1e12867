package lidc.verilog.integer;

import java.util.function.BinaryOperator;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;
import lidc.ir.target.Primitive;
import lidc.ir.target.Target;

/**
 * Adders, comparators and shifters whose cells each fit a delay. One that is too slow as a single
 * cell is built from narrower ones, between which the pipeliner can put registers.
 */
public final class BoundedLogic {
  /** Narrower pieces would be no faster. */
  private static final int NARROWEST_PIECE = 2;

  /** A piece of an adder has a bit below it for the carry in, and one above for the carry out. */
  private static final int CARRY_BITS = 2;

  /** The bits of a sum or difference, and the carry or borrow out of them. */
  public record Sum(Wire bits, Wire carry) {}

  private final ModuleBuilder m;
  private final Target target;
  private final int limit;

  public BoundedLogic(ModuleBuilder m, Target target, int limit) {
    this.m = m;
    this.target = target;
    this.limit = limit;
  }

  public Wire add(Wire a, Wire b) {
    return ripple(a, b, m.bit(false), false, 0).bits;
  }

  public Wire subtract(Wire a, Wire b) {
    return ripple(a, b, m.bit(false), true, 0).bits;
  }

  /** The sum with a carry in; its carry out has {@code carryWidth} bits, which is 0 or 1. */
  public Sum addWithCarry(Wire a, Wire b, Wire carry, int carryWidth) {
    return ripple(a, b, carry, false, carryWidth);
  }

  public Sum subtractWithBorrow(Wire a, Wire b) {
    return ripple(a, b, m.bit(false), true, 1);
  }

  /**
   * Either way this is a subtraction, because synthesis keeps only a subtraction's operands in
   * their order. The logic before {@code b} then shares the LUTs of the carry chain.
   */
  public Sum addOrSubtract(Wire a, Wire b, Wire adds, int borrowWidth) {
    return ripple(a, b.xor(adds.replicate(b.width())), adds, true, borrowWidth);
  }

  public Wire negatedIf(Wire condition, Wire value) {
    int width = value.width();
    return add(value.xor(condition.replicate(width)), condition.zext(width));
  }

  public Wire equal(Wire a, Wire b) {
    return compare(a, b, Wire::eq, Wire::and);
  }

  /** A comparison that {@code combine} can put together from those of the two halves. */
  public Wire compare(Wire a, Wire b, BinaryOperator<Wire> whole, BinaryOperator<Wire> combine) {
    if (fits(Primitive.COMPARE, a.width())) {
      return whole.apply(a, b);
    }
    int lower = a.width() / 2;
    int upper = a.width() - lower;
    return combine.apply(
        compare(a.high(upper), b.high(upper), whole, combine),
        compare(a.low(lower), b.low(lower), whole, combine));
  }

  public Wire less(Wire a, Wire b, boolean signed) {
    if (fits(Primitive.COMPARE, a.width())) {
      return signed ? a.slt(b) : a.ult(b);
    }
    int lower = a.width() / 2;
    int upper = a.width() - lower;
    Wire tie = equal(a.high(upper), b.high(upper));
    return tie.mux(
        less(a.low(lower), b.low(lower), false), less(a.high(upper), b.high(upper), signed));
  }

  /** A shift by {@code move}; a slow one becomes a row of muxes for each bit of the count. */
  public Wire shift(Wire value, Wire count, BinaryOperator<Wire> move) {
    if (count.isConstant() || fits(Primitive.SHIFT, value.width())) {
      return move.apply(value, count);
    }
    Wire moved = value;
    for (int bit = 0; bit < count.width(); bit++) {
      moved = count.bit(bit).mux(move.apply(moved, count.constant(1L << bit)), moved);
    }
    return moved;
  }

  private Sum ripple(Wire a, Wire b, Wire carryIn, boolean subtract, int carryWidth) {
    int whole = a.width() + carryWidth + (isZero(carryIn) ? 0 : 1);
    if (whole <= Long.SIZE && fits(Primitive.ADD, whole)) {
      return piece(a, b, carryIn, subtract, carryWidth);
    }
    int step = Long.SIZE - CARRY_BITS;
    while (step > NARROWEST_PIECE && !fits(Primitive.ADD, step + CARRY_BITS)) {
      step--;
    }
    var sum = new Sum(a.low(0), carryIn);
    for (int low = 0; low < a.width(); low += step) {
      int high = Math.min(low + step, a.width()) - 1;
      int out = high == a.width() - 1 ? carryWidth : 1;
      Sum next = piece(a.slice(high, low), b.slice(high, low), sum.carry, subtract, out);
      sum = new Sum(next.bits.concat(sum.bits), next.carry);
    }
    return sum;
  }

  /** One cell. The carry enters through an extra low bit, as 1 + c or as 0 - c. */
  private Sum piece(Wire a, Wire b, Wire carryIn, boolean subtract, int carryWidth) {
    Wire below = isZero(carryIn) ? carryIn.low(0) : carryIn;
    int width = carryWidth + a.width() + below.width();
    // Not c + c: nextpnr-ice40 may never finish with one wire on both inputs of a carry cell.
    Wire left = a.concat(below.constant(subtract ? 0 : 1)).zext(width);
    Wire right = b.concat(below).zext(width);
    Wire all = subtract ? left.sub(right) : left.add(right);
    return new Sum(all.low(width - carryWidth).high(a.width()), all.high(carryWidth));
  }

  private boolean fits(Primitive primitive, int width) {
    return width <= NARROWEST_PIECE || target.delay(primitive, width) <= limit;
  }

  static boolean isZero(Wire wire) {
    return wire.isConstant() && wire.constantValue() == 0;
  }

  /** The width of a wire, less the leading zeros of a constant. */
  static int significantBits(Wire wire) {
    return wire.isConstant()
        ? Long.SIZE - Long.numberOfLeadingZeros(wire.constantValue())
        : wire.width();
  }
}
