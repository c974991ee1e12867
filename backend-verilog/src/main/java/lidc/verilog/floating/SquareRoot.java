package lidc.verilog.floating;

import static lidc.verilog.floating.Bits.padded;

import lidc.ir.netlist.Wire;
import lidc.verilog.floating.FloatWire.Normal;
import lidc.verilog.integer.BoundedLogic;

/**
 * The non-restoring square root, with one row for each bit; the rows grow with the root. A root is
 * never subnormal and never halfway between two floats, so its guard bit alone rounds it.
 */
record SquareRoot(Format format, BoundedLogic logic) {
  Wire of(FloatWire a) {
    Normal normal = a.normalised(logic);
    Wire doubled = logic.add(normal.exponent(), normal.exponent().constant(format.bias()));
    Wire significand = padded(normal.significand(), 1);
    Wire root = root(doubled.bit(0).mux(significand, significand.lshr(1)).named("radicand"));
    Wire magnitude =
        new Rounder(format, logic)
            .increment(doubled.slice(format.exponentBits(), 1), root.low(format.precision()));

    Wire invalid = a.sign().and(a.isZero().not());
    return Special.of(a, a, invalid, a.isInfinite(), a.isZero(), a.sign())
        .orElse(magnitude.zext(format.width()));
  }

  /** The radicand has two bits before its point; the root is as wide, and has one. */
  private Wire root(Wire radicand) {
    Wire three = radicand.low(2).constant(3);
    Wire remainder = three.constant(0);
    Wire root = radicand.low(0);
    for (int row = 0; row < radicand.width(); row++) {
      Wire shifted = remainder.low(row + 1).concat(radicand.shl(2 * row).high(2));
      // Adds 4 * root + 3 to a negative remainder, and else subtracts 4 * root + 1.
      Wire subtracts = remainder.high(1).not().replicate(row + 1);
      Wire step = root.zext(row + 1).xor(subtracts).concat(three);
      remainder = logic.add(shifted, step).named("remainder" + row);
      root = root.concat(remainder.high(1).not());
    }
    return root;
  }
}
