package lidc.verilog.arithmetic;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** Counts cycles in flip-flops alone. */
public final class Pulses {
  private Pulses() {}

  /** A pulse as it was 0 to {@code cycles} enabled cycles ago. Reset forgets all. */
  public static List<Wire> delayed(ModuleBuilder m, Wire pulse, Wire enable, int cycles) {
    List<Wire> pulses = new ArrayList<>(List.of(pulse));
    for (int at = 0; at < cycles; at += Long.SIZE) {
      Register started = m.register("started", Math.min(Long.SIZE, cycles - at), 0);
      started.loadWhen(enable, started.low(started.width() - 1).concat(pulses.get(at)));
      for (int bit = 0; bit < started.width(); bit++) {
        pulses.add(started.bit(bit));
      }
    }
    return pulses;
  }
}
