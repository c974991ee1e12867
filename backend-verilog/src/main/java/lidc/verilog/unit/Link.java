package lidc.verilog.unit;

import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.Wire;

/** A channel inside a module. Its producer made valid and data, and its consumer drives ready. */
record Link(Wire valid, Wire data, ForwardWire ready) {
  Wire taken() {
    return valid.and(ready);
  }

  /** True if the one bit of data equals {@code value}; it means nothing unless valid. */
  Wire is(boolean value) {
    return value ? data : data.not();
  }
}
