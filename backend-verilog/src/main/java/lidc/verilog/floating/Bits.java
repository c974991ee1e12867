package lidc.verilog.floating;

import java.util.List;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;

/** Counts, masks and selects bits, in logic of logarithmic depth. */
final class Bits {
  private Bits() {}

  /** The value if the condition holds, and else zero. */
  static Wire when(Wire condition, Wire value) {
    return value.and(condition.replicate(value.width()));
  }

  /** Joins choices made by {@link #when}, of which at most one is not zero. */
  static Wire oneOf(Wire... choices) {
    return ModuleBuilder.tree(List.of(choices), Wire::or);
  }

  /** The value above {@code count} zeros. */
  static Wire padded(Wire value, int count) {
    return value.zext(value.width() + count).shl(count);
  }

  /** Means nothing for a zero. Each bit has gates of its own, so the upper ones are known first. */
  static Wire leadingZeros(Wire value) {
    if (value.width() == 1) {
      return value.low(0);
    }
    Wire near = value.high(Integer.highestOneBit(value.width() - 1));
    Wire found = near.any();
    Wire inNear = leadingZeros(near);
    Wire inFar = leadingZeros(value.low(value.width() - near.width())).zext(inNear.width());
    Wire count = value.low(0);
    for (int bit = 0; bit < inNear.width(); bit++) {
      count = found.mux(inNear.bit(bit), inFar.bit(bit)).concat(count);
    }
    return found.not().concat(count);
  }

  /** The place of the highest one, which means nothing for a zero. */
  static Wire highestOne(Wire value) {
    return leadingZeros(value.zext(1 << toHold(value.width() - 1))).not();
  }

  /** The bits that a number takes. */
  static int toHold(int number) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(number);
  }

  /** All ones if the condition holds, and else the value. */
  static Wire onesIf(Wire condition, Wire value) {
    return value.or(condition.replicate(value.width()));
  }

  /** The value in so many bits, or all ones if it does not fit them. */
  static Wire saturated(Wire value, int width) {
    return onesIf(value.lshr(width).any(), value.resize(width));
  }

  /** For a few bits, gates are smaller than an adder. */
  static Wire negatedIf(Wire condition, Wire value) {
    Wire result = value.low(0);
    for (int bit = 0; bit < value.width(); bit++) {
      result = value.bit(bit).xor(condition.and(value.low(bit).any())).concat(result);
    }
    return result;
  }

  /** Compares a few bits with a constant, in gates. */
  static Wire exceeds(Wire value, int constant) {
    Wire above = value.bit(0).constant(0);
    for (int bit = 0; bit < value.width(); bit++) {
      above = (constant >> bit & 1) == 0 ? above.or(value.bit(bit)) : above.and(value.bit(bit));
    }
    return above;
  }

  /** The greater of two short numbers. A bit of it does not wait for their lower bits. */
  static Wire greater(Wire a, Wire b) {
    Wire result = a.low(0);
    Wire aWon = a.bit(0).constant(0);
    Wire bWon = aWon;
    for (int bit = a.width() - 1; bit >= 0; bit--) {
      Wire ofA = a.bit(bit).and(bWon.not());
      Wire ofB = b.bit(bit).and(aWon.not());
      result = result.concat(ofA.or(ofB));
      aWon = aWon.or(a.bit(bit).and(b.bit(bit).not()).and(bWon.not()));
      bWon = bWon.or(ofB.and(a.bit(bit).not()));
    }
    return result;
  }
}
