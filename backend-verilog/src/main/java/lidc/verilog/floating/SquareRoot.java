package lidc.verilog.floating;

import static lidc.verilog.floating.Bits.padded;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.Wire;
import lidc.verilog.floating.FloatWire.Normal;
import lidc.verilog.integer.BoundedLogic;
import lidc.verilog.integer.Rows;

/**
 * The non-restoring square root, with one row for each bit; the rows grow with the root. A root is
 * never subnormal and never halfway between two floats, so its guard bit alone rounds it.
 */
record SquareRoot(Format format, BoundedLogic logic, Rows.Folder folder) {
  /** The state is the remainder and the root. So many first rows are fed zeros, and do nothing. */
  private record RootRows(int idle) implements Rows {
    @Override
    public Words fit(Words words, int first, int last) {
      int bits = Math.max(1, last + 1 - idle);
      List<Wire> state = words.state();
      return new Words(List.of(), List.of(state.get(0).sext(bits + 2), state.get(1).zext(bits)));
    }

    /** Adds 4 * root + 3 to a negative remainder, and else subtracts 4 * root + 1. */
    @Override
    public Step row(BoundedLogic logic, Words words, List<Wire> fed) {
      Wire remainder = words.state().get(0);
      Wire root = words.state().get(1);
      Wire shifted = remainder.low(root.width()).concat(fed.get(0));
      Wire step =
          root.xor(remainder.high(1).replicate(root.width())).concat(fed.get(0).constant(1));
      Wire next = logic.subtract(shifted, step);
      Wire digit = next.high(1).not();
      return new Step(List.of(next, root.low(root.width() - 1).concat(digit)), digit);
    }
  }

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
    int width = radicand.width();
    int idle = folder.rowsFor(width) - width;
    List<List<Wire>> feed = new ArrayList<>();
    for (int row = -idle; row < width; row++) {
      feed.add(List.of(radicand.shl(row < 0 ? width : 2 * row).high(2)));
    }
    var start = new Rows.Words(List.of(), List.of(radicand.low(1).constant(0), radicand.low(0)));
    return folder.run(new RootRows(idle), start, feed).state().get(1);
  }
}
