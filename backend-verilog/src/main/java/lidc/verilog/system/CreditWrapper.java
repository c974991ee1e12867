package lidc.verilog.system;

import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.system.Contract;
import lidc.verilog.core.Core;

/**
 * Makes a block that cannot stall patient. It starts only with a credit for a slot of the queue
 * that catches its results, and only once its interval has passed. After Nigam et al.,
 * "Parameterized Hardware Design with Latency-Abstract Interfaces".
 */
public final class CreditWrapper {
  private CreditWrapper() {}

  /**
   * The slots that keep one start in every {@code pace} cycles, if results leave in {@code drain}.
   */
  public static int depth(Contract contract, int pace, int drain) {
    int interval = Math.max(contract.interval(), pace);
    return (contract.latency() + 1 + drain + interval - 1) / interval;
  }

  /**
   * A module with the ports of a {@link Core.Called}, in which {@code depth} calls can overlap.
   * Each is done one cycle after the core's latency. Any depth loses nothing.
   */
  public static NetModule of(Core.FreeRunning core, int depth) {
    Contract contract = core.contract();
    NetModule inner = core.module();
    var m =
        new ModuleBuilder(
            inner.name() + "_credits" + depth,
            "Starts a block only when its result is sure to find room.");
    Wire start = m.input(Core.START, 1);
    Wire release = m.input(Core.RELEASE, 1);
    InstancePorts block = m.instance("core", inner);
    for (Port port : inner.inputs()) {
      boolean isStart = port.name().equals(Core.START);
      block.connect(port.name(), isStart ? start : held(m, port, start, contract.hold()));
    }
    m.output(
        Core.CAN_START,
        count(m, "spent", start, release, depth)
            .ne(depth)
            .and(rested(m, start, contract.interval())));

    Wire arrives = start;
    for (int i = 0; i < contract.latency(); i++) {
      Register stage = m.register("in_flight" + i, 1, 0);
      stage.next(arrives);
      arrives = stage;
    }
    Wire caught = count(m, "caught", arrives, release, depth);
    m.inlet(arrives, caught, depth);
    m.output(Core.DONE, caught.any());
    Wire tail = Counters.modulo(m, "tail", depth, arrives);
    Wire head = Counters.modulo(m, "head", depth, release);
    for (Port port : inner.outputs()) {
      RamPorts results = m.ram(port.name() + "_queue", port.width(), depth);
      results.write(arrives, tail, block.output(port.name()));
      m.output(port.name(), results.read(head));
    }
    return m.build();
  }

  private static Wire held(ModuleBuilder m, Port port, Wire start, int hold) {
    Wire word = m.input(port.name(), port.width());
    if (hold == 1) {
      return word;
    }
    Register kept = m.register(port.name() + "_held", port.width());
    kept.loadWhen(start, word);
    return start.mux(word, kept);
  }

  private static Wire count(ModuleBuilder m, String name, Wire up, Wire down, int most) {
    Register count = m.register(name, Counters.bitsFor(most), 0);
    count.loadWhen(up.xor(down), count.add(down.replicate(count.width()).or(count.constant(1))));
    return count;
  }

  private static Wire rested(ModuleBuilder m, Wire start, int interval) {
    if (interval == 1) {
      return m.bit(true);
    }
    Register wait = m.register("rest", Counters.bitsFor(interval - 1), 0);
    wait.loadWhen(start.or(wait.any()), start.mux(wait.constant(interval - 1L), wait.sub(1)));
    return wait.any().not();
  }
}
