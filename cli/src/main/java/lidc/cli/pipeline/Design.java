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
import lidc.cli.bus.BusDesign;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Kernel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Scope;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.ports.Pin;
import lidc.ir.ports.Pinout;
import lidc.ir.ports.PortMap;
import lidc.ir.profile.Profile;
import lidc.ir.source.Diagnostics;
import lidc.ir.target.Target;
import lidc.ir.timing.CriticalPath;
import lidc.sim.port.ClockedRunner;
import lidc.sim.port.DeadlockReport;
import lidc.sim.port.RunSettings;
import lidc.verilog.monitor.Monitors;
import lidc.verilog.print.VerilogPrinter;
import lidc.verilog.top.TopModule;
import org.jspecify.annotations.Nullable;

/**
 * A compiled function in every form, from the C program to the netlist.
 *
 * @param plannedRates the interval for which each loop's buffers are sized
 * @param staticLosses by scope number, the share of a call that a static schedule for a loop adds
 * @param leastSlots no fewer keep those intervals, with the registers where they are
 * @param ports those of the function's own module, which is {@code netlist}
 * @param bus what is around that module, unless it is the top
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
    TopModule netlist,
    @Nullable BusDesign bus) {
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
    return bus == null ? ports.moduleName() : bus.module().name();
  }

  /** The top module, with the bus interface if there is one. */
  public NetModule module() {
    return bus == null ? netlist.module() : bus.module();
  }

  public String verilog() {
    NetModule own = monitored();
    BusDesign around = busAround(own);
    return VerilogPrinter.print(around == null ? own : around.module(), settings().reset());
  }

  /** Only what is printed or simulated has monitors; area and timing know nothing of them. */
  private NetModule monitored() {
    return settings().monitors()
        ? Monitors.ofFunction(netlist.module(), circuit)
        : netlist.module();
  }

  private @Nullable BusDesign busAround(NetModule own) {
    return settings().monitors() ? busAround(source, ports, own, new Diagnostics()) : bus;
  }

  public Pinout pinout() {
    return bus == null ? ports.pinout() : bus.map().pinout();
  }

  public ClockedRunner simulator(RunSettings outside) {
    DeadlockReport report = WireProbe.reporter(circuit, netlist);
    NetModule own = monitored();
    BusDesign around = busAround(own);
    return around == null
        ? ClockedRunner.of(FlatNetlist.of(own), ports, outside, report)
        : around.simulator(outside, report);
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
    for (Pin pin : pinout().pins()) {
      Target.Storage storage = ramPins.contains(pin) ? target.ram() : target.register();
      outside.put(pin.name(), pin.isInput() ? storage.clockToOut() : storage.setup());
    }
    return CriticalPath.of(module(), target, port -> requireNonNull(outside.get(port)));
  }

  /** The bus interface that the settings ask for around a function's own module, if any. */
  static @Nullable BusDesign busAround(
      Optimised source, PortMap ports, NetModule own, Diagnostics diagnostics) {
    Settings settings = source.settings();
    var inside = new BusDesign.Inside(source.program(), source.top(), source.kernel(), ports, own);
    return settings.bus().hasBus()
        ? BusDesign.around(
            inside, settings.bus(), settings.moduleName(), settings.memoryLatency(), diagnostics)
        : null;
  }
}
