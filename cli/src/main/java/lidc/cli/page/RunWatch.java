package lidc.cli.page;

import java.util.*;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lidc.cli.output.Findings;
import lidc.cli.output.RunReport;
import lidc.cli.pipeline.Design;
import lidc.cli.profile.StallReport;
import lidc.cli.system.SystemDesign;
import lidc.ir.handshake.*;
import lidc.ir.netlist.VerilogNames;
import lidc.ir.ports.Pin;
import lidc.ir.ports.SystemPorts;
import lidc.ir.profile.KernelSites;
import lidc.ir.system.Network;
import lidc.sim.bench.NamedRunner;
import lidc.sim.cdfg.KernelInterpreter;
import lidc.sim.netlist.Simulator;
import lidc.sim.port.ClockedRunner;
import lidc.sim.profile.Profiler;
import lidc.sim.stream.StreamRunner;
import lidc.verilog.top.TopModule;
import lidc.verilog.unit.Schematic;
import org.jspecify.annotations.Nullable;

/**
 * Watches a run for its stalls. Only a channel with handshakes shows one on its wires, so a
 * function's run is also counted, and replayed on the timing model, which knows every kind of loop.
 */
public final class RunWatch {
  /** A static loop's first pulse is looked for in this many cycles of its iteration. */
  private static final int MOST_PULSES = 64;

  private final Map<String, WireHeat> maps = new LinkedHashMap<>();
  private @Nullable Profiler profiler;

  /** An interpreter that must be given each call of the run. */
  public NamedRunner counter(Design design, long maxCycles) {
    var counts = new Profiler(new KernelSites(design.kernel()));
    var interpreter = new KernelInterpreter(design.kernel(), maxCycles);
    interpreter.observe(counts);
    profiler = counts;
    return new NamedRunner("the optimised CDFG", interpreter);
  }

  /** Counts the cycles in which a token waits for a unit that is drawn, or an iteration starts. */
  public void watch(Design design, ClockedRunner runner) {
    Simulator simulator = runner.simulator();
    var waits = new ArrayList<WireHeat.Probe>();
    var starts = new ArrayList<WireHeat.Probe>();
    for (Node node : design.circuit().nodes()) {
      if (node.unit() instanceof Unit.Prime) {
        String name = design.netlist().nameOf(node);
        iterates(simulator, design.netlist(), node)
            .map(holds -> new WireHeat.Probe(name, node.scope().location(), () -> true, holds))
            .ifPresent(starts::add);
      }
      for (Channel input : CircuitDrawing.isShown(node) ? node.inputs() : List.<Channel>of()) {
        if (!input.isConstant() && TopModule.hasHandshakes(input.producer())) {
          String name = design.netlist().nameOf(input);
          offered(simulator, name, false)
              .map(holds -> new WireHeat.Probe(name, node.location(), () -> true, holds))
              .ifPresent(waits::add);
        }
      }
    }
    runner.watch(start("waits", waits, simulator));
    runner.watch(start("starts", starts, simulator));
  }

  /** An elastic loop is counted at its exit test. A sequential one has no such wire. */
  private static Optional<BooleanSupplier> iterates(
      Simulator simulator, TopModule netlist, Node prime) {
    String stem = netlist.nameOf(prime).replace("_prime", "");
    return switch (prime.scope().control()) {
      case ELASTIC -> offered(simulator, netlist.nameOf(prime.input(0)), true);
      case STATIC ->
          IntStream.range(0, MOST_PULSES)
              .mapToObj(cycle -> wire(simulator, stem + "_cycle" + cycle))
              .flatMap(Optional::stream)
              .findFirst();
      case SEQUENTIAL -> Optional.empty();
    };
  }

  private static Optional<BooleanSupplier> offered(
      Simulator simulator, String channel, boolean isTaken) {
    return wire(simulator, channel + Schematic.VALID)
        .flatMap(
            valid ->
                wire(simulator, channel + Schematic.READY)
                    .map(ready -> () -> valid.getAsBoolean() && ready.getAsBoolean() == isTaken));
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
    runner.watch(start("waits", probes, simulator));
  }

  private WireHeat start(String key, List<WireHeat.Probe> probes, Simulator simulator) {
    WireHeat started = WireHeat.of(probes, simulator);
    maps.put(key, started);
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
    maps.forEach((key, heat) -> page.document.with(key, heat.json(page.sources)));
    if (design != null && profiler != null && run.failure() == null && !run.cycles().isEmpty()) {
      StallReport.add(
          new Findings(page.document), design, profiler, run.cycles().size(), run.totalCycles());
    }
  }
}
