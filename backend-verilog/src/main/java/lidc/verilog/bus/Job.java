package lidc.verilog.bus;

import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;

/**
 * Bytes that a DMA engine moves in one direction whenever they are wanted, a piece in each step.
 *
 * @param wanted stays high, and the extent steady, until the cycle of {@code finished}
 * @param step in a load, {@code data} is the next piece; in a store, it must be so from the next
 *     cycle until the next step
 * @param strobes in a store, which bytes of {@code data} to write; no bits in a load
 */
record Job(
    Wire wanted,
    Extent extent,
    ForwardWire step,
    ForwardWire data,
    ForwardWire strobes,
    ForwardWire finished) {
  /**
   * A range of the system's memory, which starts at a multiple of {@code pieceBytes}.
   *
   * @param lastByte one less than its length
   */
  record Extent(Wire base, Wire offset, Wire lastByte, int pieceBytes, int tokenBytes) {}

  static Job load(ModuleBuilder m, String name, Wire wanted, Extent extent) {
    return of(m, name + "_load", wanted, extent, 0);
  }

  static Job store(ModuleBuilder m, String name, Wire wanted, Extent extent) {
    return of(m, name + "_store", wanted, extent, extent.pieceBytes());
  }

  private static Job of(ModuleBuilder m, String name, Wire wanted, Extent extent, int strobes) {
    return new Job(
        wanted,
        extent,
        m.wire(name + "_step", 1),
        m.wire(name + "_data", extent.pieceBytes() * Byte.SIZE),
        m.wire(name + "_strobes", strobes),
        m.wire(name + "_finished", 1));
  }
}
