package lidc.verilog.external;

import java.util.Set;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.system.Contract;
import lidc.verilog.core.Core;

/**
 * Any core with a fixed timing, as one that cannot stall and needs its inputs for one cycle only.
 * Registers stand before the inputs, since the delays inside a user's module are unknown.
 */
final class ScheduledCall {
  private static final Set<String> CONTROLS = Set.of(Core.START, Core.ENABLE);

  private ScheduledCall() {}

  static Core.FreeRunning of(Core core) {
    NetModule inner = core.module();
    var m =
        new ModuleBuilder(
            inner.name() + "_registered", "Starts " + inner.name() + " from registers.");
    Wire start = m.input(Core.START, 1);
    Register started = m.register("started", 1, 0);
    started.next(start);
    Wire fires = started.and(m.reset().not());
    InstancePorts block = m.instance("block", inner);
    for (Port port : inner.inputs()) {
      if (CONTROLS.contains(port.name())) {
        boolean alwaysMoves = core instanceof Core.Pipelined && port.name().equals(Core.ENABLE);
        block.connect(port.name(), alwaysMoves ? m.bit(true) : fires);
      } else {
        Register held = m.register(port.name() + "_held", port.width());
        held.loadWhen(start, m.input(port.name(), port.width()));
        block.connect(port.name(), held);
      }
    }
    inner.outputs().forEach(port -> m.output(port.name(), block.output(port.name())));
    Contract own = contract(core);
    return new Core.FreeRunning(
        m.build(), new Contract(own.latency() + 1, Math.max(own.interval(), own.hold()), 1));
  }

  private static Contract contract(Core core) {
    if (core instanceof Core.FreeRunning fixed) {
      return fixed.contract();
    }
    if (core instanceof Core.Stallable stallable) {
      // A primed register holds the first token already, so it is read before the firing.
      return new Contract(stallable.registered() && !stallable.primed() ? 1 : 0, 1, 1);
    }
    return new Contract(((Core.Pipelined) core).stages(), 1, 1);
  }
}
