package lidc.verilog.bus;

import lidc.ir.bus.AxiMap;
import lidc.ir.bus.BusArray;
import lidc.ir.bus.BusMap;
import lidc.ir.bus.BusPlan;
import lidc.ir.bus.EspMap;
import lidc.ir.netlist.ClockEnable;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.ports.Pinout;

/** The top module of a function that is behind a bus. */
public final class BusModule {
  /** The instance of the function's own module. */
  public static final String KERNEL = "kernel";

  /** The register that is high from the function's start until it is done. */
  public static final String COMPUTING = "call_computing";

  private BusModule() {}

  /** Wraps a function whose reads of outside arrays take {@code latency} cycles. */
  public static NetModule around(NetModule function, BusMap map, int latency) {
    BusPlan plan = map.plan();
    Pinout pinout = map.pinout();
    var m =
        new ModuleBuilder(
            pinout.moduleName(),
            "The C function "
                + plan.kernel().signature().name()
                + " with an "
                + plan.options().protocol()
                + " interface, compiled by lidc.");
    var pins = new BusPins(m, pinout);
    boolean pauses = plan.arrays().stream().anyMatch(BusArray::isPingPong);
    InstancePorts kernel = m.instance(KERNEL, pauses ? ClockEnable.addTo(function) : function);
    var call = new Call(m, kernel);
    if (pauses) {
      kernel.connect(ClockEnable.PORT, call.running);
    }
    if (map instanceof AxiMap axi) {
      new AxiShell(m, axi, pins, kernel, call).build(latency);
    } else {
      new EspShell(m, (EspMap) map, pins, kernel, call).build(latency);
    }
    return m.build();
  }
}
