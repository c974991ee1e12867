package lidc.cli.pipeline;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import lidc.analysis.rate.LoopRate;
import lidc.analysis.rate.LoopRates;
import lidc.analysis.rate.PlannedRate;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Kernel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Scope;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.ports.Pin;
import lidc.ir.ports.Pinout;
import lidc.ir.ports.PortMap;
import lidc.ir.profile.Profile;
import lidc.ir.target.Target;
import lidc.ir.timing.CriticalPath;
import lidc.sim.port.ClockedRunner;
import lidc.sim.port.RunSettings;
import lidc.verilog.print.VerilogPrinter;
import lidc.verilog.top.TopModule;

/**
 * A compiled function in every form, from the C program to the netlist.
 *
 * @param plannedRates the interval for which each loop's buffers are sized
 * @param staticLosses by scope number, the share of a call that a static schedule for a loop adds
 * @param leastSlots no fewer keep those intervals, with the registers where they are
 */
public record Design(
    Optimised source,
    Profile profile,
    BufferChoice buffers,
    Circuit circuit,
    Map<Scope, PlannedRate> plannedRates,
    Map<Integer, Double> staticLosses,
    long leastSlots,
    PortMap ports,
    TopModule netlist) {
  public Settings settings() {
    return source.settings();
  }

  public Function top() {
    return source.top();
  }

  public Kernel kernel() {
    return source.kernel();
  }

  public String moduleName() {
    return ports.moduleName();
  }

  public String verilog() {
    return VerilogPrinter.print(netlist.module(), settings().reset());
  }

  public Pinout pinout() {
    return ports.pinout();
  }

  public ClockedRunner simulator(RunSettings outside) {
    return ClockedRunner.of(
        FlatNetlist.of(netlist.module()), ports, outside, WireProbe.reporter(circuit, netlist));
  }

  public List<LoopRate> loopRates() {
    return LoopRates.of(circuit, plannedRates);
  }

  /** The longest path, with a register or a RAM of the target behind each port. */
  public CriticalPath criticalPath() {
    Target target = settings().target();
    Set<Pin> ramPins =
        ports.arrays().stream()
            .flatMap(array -> array.accesses().stream())
            .flatMap(access -> access.pins().stream())
            .collect(Collectors.toSet());
    var outside = new HashMap<String, Integer>();
    for (Pin pin : ports.pins()) {
      Target.Storage storage = ramPins.contains(pin) ? target.ram() : target.register();
      outside.put(pin.name(), pin.isInput() ? storage.clockToOut() : storage.setup());
    }
    return CriticalPath.of(netlist.module(), target, port -> requireNonNull(outside.get(port)));
  }
}
