package lidc.verilog.bus;

import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.PortMap;

/** The phases of a call behind a bus: idle, load, compute, store. */
final class Call {
  /** Driven by the bus: starts a call, if none is running. */
  final ForwardWire go;

  /** Driven by the bus: it has done with the results. */
  final ForwardWire delivered;

  /** Driven by the arrays: the function may start. */
  final ForwardWire loaded;

  /** Driven by the arrays: nothing is left in local memory, or on its way. */
  final ForwardWire stored;

  /** Driven by the arrays: whether the function's clock is enabled. */
  final ForwardWire running;

  final Wire idle;
  final Wire begins;

  /** From the cycle after the beginning until the function is done. */
  final Wire open;

  final Register computing;

  /** The arrays are stored, and the function still shows its results. */
  final Wire delivering;

  final Wire ends;

  Call(ModuleBuilder m, InstancePorts kernel) {
    go = m.wire("call_go", 1);
    delivered = m.wire("call_delivered", 1);
    loaded = m.wire("call_loaded", 1);
    stored = m.wire("call_stored", 1);
    running = m.wire("kernel_running", 1);
    Register busy = m.register("call_busy", 1, 0);
    Register loading = m.register("call_loading", 1, 0);
    Register starting = m.register("call_starting", 1, 0);
    computing = m.register(BusModule.COMPUTING, 1, 0);
    // The function's last write may take this one cycle to reach its memory.
    Register returned = m.register("call_returned", 1, 0);
    Register storing = m.register("call_storing", 1, 0);
    Register showing = m.register("call_delivering", 1, 0);
    Register ending = m.register("call_ends", 1, 0);
    idle = busy.not();
    begins = idle.and(go).named("call_begins");
    open = loading.or(starting).or(computing).named("call_open");
    delivering = showing;
    ends = ending;
    Wire started = starting.and(kernel.output(PortMap.START_READY.name()));
    Wire closes = computing.and(returned).and(running);
    Wiring.flag(busy, begins, ends);
    Wiring.flag(loading, begins, loaded);
    Wiring.flag(starting, loading.and(loaded), started);
    Wiring.flag(computing, started, closes);
    returned.loadWhen(running, computing.and(kernel.output(PortMap.DONE_VALID.name())));
    Wiring.flag(storing, closes, stored);
    Wiring.flag(showing, storing.and(stored), delivered);
    ending.next(showing.and(delivered));
    kernel.connect(PortMap.START_VALID.name(), starting);
    kernel.connect(PortMap.DONE_READY.name(), ends);
  }
}
