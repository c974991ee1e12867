package lidc.cli.page;

import lidc.ir.netlist.VerilogNames;
import lidc.cli.output.Findings;
import lidc.verilog.unit.Schematic;
import lidc.ir.ports.Pin;
import org.jspecify.annotations.Nullable;
import java.util.stream.Collectors;
import lidc.cli.profile.StallReport;
import lidc.sim.port.ClockedRunner;
import lidc.sim.stream.StreamRunner;
import lidc.cli.pipeline.Design;
import lidc.cli.output.RunReport;
import lidc.ir.ports.SystemPorts;
import lidc.cli.system.SystemDesign;
import lidc.sim.netlist.Simulator;
import lidc.ir.profile.KernelSites;
import lidc.sim.bench.NamedRunner;
import lidc.verilog.top.TopModule;
import lidc.sim.cdfg.KernelInterpreter;
import lidc.sim.profile.Profiler;
import java.util.*;
import java.util.function.BooleanSupplier;
import lidc.ir.handshake.*;
import lidc.ir.system.Network;

/**
 * Watches a run for its stalls. Only a channel with handshakes shows one on its wires, so a
 * function's run is also counted, and replayed on the timing model, which knows every kind of loop.
 */
public final class RunWatch {
  private @Nullable WireHeat heat;
  private @Nullable Profiler profiler;

  /** An interpreter that must be given each call of the run. */
  public NamedRunner counter(Design design, long maxCycles) {
    var counts = new Profiler(new KernelSites(design.kernel()));
    var interpreter = new KernelInterpreter(design.kernel(), maxCycles);
    interpreter.observe(counts);
    profiler = counts;
    return new NamedRunner("the optimised CDFG", interpreter);
  }

  /** Counts the cycles in which a unit that is drawn leaves a token waiting. */
  public void watch(Design design, ClockedRunner runner) {
    Simulator simulator = runner.simulator();
    var probes = new ArrayList<WireHeat.Probe>();
    for (Channel channel : design.circuit().channels()) {
      Node user = channel.use().node();
      if (!channel.isConstant()
          && TopModule.hasHandshakes(channel.producer())
          && CircuitDrawing.isShown(user)) {
        String name = design.netlist().nameOf(channel);
        Optional<BooleanSupplier> valid = wire(simulator, name + Schematic.VALID);
        Optional<BooleanSupplier> ready = wire(simulator, name + Schematic.READY);
        if (valid.isPresent() && ready.isPresent()) {
          probes.add(
              new WireHeat.Probe(
                  name,
                  user.location(),
                  () -> true,
                  () -> valid.get().getAsBoolean() && !ready.get().getAsBoolean()));
        }
      }
    }
    runner.watch(start(probes, simulator));
  }

  /** Counts the cycles of its clock in which each instance does not fire. */
  public void watch(SystemDesign design, StreamRunner runner) {
    Simulator simulator = runner.simulator();
    Network network = design.network();
    var probes = new ArrayList<WireHeat.Probe>();
    Map<String, List<Network.Part>> byWire =
        network.parts().stream()
            .collect(
                Collectors.groupingBy(
                    part -> VerilogNames.legal(SystemPorts.identifier(part.name())) + "_fire",
                    LinkedHashMap::new,
                    Collectors.toList()));
    // Instances whose names clash in Verilog have been renamed, and are left out.
    byWire.values().removeIf(parts -> parts.size() > 1);
    byWire.forEach(
        (name, parts) -> {
          Network.Part part = parts.get(0);
          List<Pin> clocks = design.ports().clocks();
          BooleanSupplier ticks =
              clocks.isEmpty()
                  ? () -> true
                  : wire(simulator, clocks.get(network.clocks().indexOf(part.clock())).name())
                      .orElseThrow();
          wire(simulator, name)
              .map(
                  fires ->
                      new WireHeat.Probe(
                          part.name(), part.location(), ticks, () -> !fires.getAsBoolean()))
              .ifPresent(probes::add);
        });
    runner.watch(start(probes, simulator));
  }

  private WireHeat start(List<WireHeat.Probe> probes, Simulator simulator) {
    WireHeat started = WireHeat.of(probes, simulator);
    heat = started;
    return started;
  }

  private static Optional<BooleanSupplier> wire(Simulator simulator, String name) {
    try {
      int net = simulator.net(name);
      return Optional.of(() -> simulator.peek(net) != 0);
    } catch (IllegalArgumentException absent) {
      return Optional.empty();
    }
  }

  /** A run that failed has only what its wires showed until then. */
  public void addTo(Page page, RunReport run, @Nullable Design design) {
    if (heat != null) {
      page.document.with("heat", heat.json(page.sources));
    }
    if (design != null && profiler != null && run.failure() == null && !run.cycles().isEmpty()) {
      StallReport.add(
          new Findings(page.document), design, profiler, run.cycles().size(), run.totalCycles());
    }
  }
}
