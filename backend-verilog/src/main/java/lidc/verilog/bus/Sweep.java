package lidc.verilog.bus;

import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** Visits every address of the local memories once after reset, to clear their marks. */
record Sweep(Wire isActive, Wire address) {
  static Sweep over(ModuleBuilder m, long depth) {
    Register count = m.register("sweep", Wiring.widthOf(depth - 1) + 1, 0);
    Wire isActive = count.high(1).not().named("sweeping");
    count.loadWhen(isActive, count.add(1));
    return new Sweep(isActive, count.low(count.width() - 1));
  }
}
