package lidc.verilog.bus;

import lidc.ir.bus.BusArray;
import lidc.ir.cdfg.Partition;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** Walks through a chunk in the order of the system's memory: by piece, then by element. */
final class Cursor {
  final Wire bank;
  final Wire address;

  /** Within the element. */
  final Wire piece;

  private final ModuleBuilder m;
  private final Wire restart;

  Cursor(ModuleBuilder m, String name, BusArray array, Wire step, Wire restart) {
    this.m = m;
    this.restart = restart;
    Partition partition = array.partition().merged();
    int pieces = array.elementBytes() / array.pieceBytes();
    piece =
        counter(name + "_piece", Wiring.widthOf(pieces - 1L), 1, pieces - 1L, step, m.bit(false));
    Wire carry = step.and(piece.eq(pieces - 1L));
    Wire bankSum = m.constant(Wiring.widthOf(partition.banks() - 1), 0);
    Wire addressSum = m.constant(Wiring.widthOf(partition.bankDepth() - 1), 0);
    long bankWeight = 1;
    long addressWeight = 1;
    // A coordinate is held as its remainder and quotient, each already times its weight.
    for (int i = partition.dimensions().size() - 1; i >= 0; i--) {
      Partition.Dimension dimension = partition.dimensions().get(i);
      boolean cyclic = dimension.cyclic();
      long lowWeight = cyclic ? bankWeight : addressWeight;
      long highWeight = cyclic ? addressWeight : bankWeight;
      long last = dimension.extent() - 1;
      long lastLow = (dimension.divisor() - 1) * lowWeight;
      long lastHigh = last / dimension.divisor() * highWeight;
      ForwardWire wraps = m.wire(name + "_wraps", 1);
      Wire low =
          counter(
              name + "_low",
              (cyclic ? bankSum : addressSum).width(),
              lowWeight,
              lastLow,
              carry,
              wraps);
      Wire high =
          counter(
              name + "_high",
              (cyclic ? addressSum : bankSum).width(),
              highWeight,
              lastHigh,
              carry.and(low.eq(lastLow)),
              wraps);
      wraps.drive(carry.and(low.eq(last % dimension.divisor() * lowWeight)).and(high.eq(lastHigh)));
      carry = wraps;
      bankSum = bankSum.add(cyclic ? low : high);
      addressSum = addressSum.add(cyclic ? high : low);
      bankWeight *= dimension.banks();
      addressWeight *= dimension.extentInBank();
    }
    bank = bankSum;
    address = addressSum;
  }

  private Wire counter(String name, int width, long stride, long last, Wire step, Wire clear) {
    if (last == 0) {
      return m.constant(width, 0);
    }
    Register count = m.register(name, width, 0);
    Wire clears = restart.or(clear);
    count.loadWhen(
        step.or(clears), clears.or(count.eq(last)).mux(count.constant(0), count.add(stride)));
    return count;
  }
}
