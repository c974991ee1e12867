package lidc.sim.port;

import java.util.OptionalLong;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.ports.PortMap;
import lidc.sim.call.KernelRunner;
import lidc.sim.netlist.Simulator;
import lidc.sim.netlist.Watcher;

/** Runs calls on a netlist, through its pins. */
public interface ClockedRunner extends KernelRunner {
  /** Plays the outside of a compiled function's own ports. */
  static ClockedRunner of(
      FlatNetlist netlist, PortMap ports, RunSettings settings, DeadlockReport deadlockReport) {
    return ports.streams().isEmpty() && !ports.signature().calls().overlap()
        ? new CircuitRunner(netlist, ports, settings, deadlockReport)
        : new PipelinedRunner(netlist, ports, settings, deadlockReport);
  }

  Simulator simulator();

  /** Shows it all further cycles. */
  void watch(Watcher watcher);

  /** The clock edges so far, with reset and all stalls. */
  long edges();

  /** Lets the calls that are still under way end, and checks them. */
  default void finish() {}

  /** The cycles that all calls took together, if they overlap. */
  default OptionalLong elapsed() {
    return OptionalLong.empty();
  }

  /** The time spent in calls so far. */
  double seconds();
}
