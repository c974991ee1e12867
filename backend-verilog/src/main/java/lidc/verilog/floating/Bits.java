package lidc.verilog.floating;

import java.util.List;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;

/** Counts, masks and selects bits, in logic of logarithmic depth. */
final class Bits {
  private Bits() {}

  /** Means nothing for a zero. */
  static Wire leadingZeros(Wire value) {
    return zeros(value, true);
  }

  /** Means nothing for a zero. */
  static Wire trailingZeros(Wire value) {
    return zeros(value, false);
  }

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

  private static Wire zeros(Wire value, boolean leading) {
    if (value.width() == 1) {
      return value.low(0);
    }
    int half = Integer.highestOneBit(value.width() - 1);
    int rest = value.width() - half;
    Wire near = leading ? value.high(half) : value.low(half);
    Wire far = leading ? value.low(rest) : value.high(rest);
    Wire found = near.any();
    Wire inNear = zeros(near, leading);
    return found.not().concat(found.mux(inNear, zeros(far, leading).zext(inNear.width())));
  }
}
