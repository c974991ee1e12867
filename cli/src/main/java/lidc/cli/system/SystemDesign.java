package lidc.cli.system;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import lidc.analysis.system.QueueSizing;
import lidc.analysis.system.SystemModel;
import lidc.cli.pipeline.Settings;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.NetModule;
import lidc.ir.ports.SystemPorts;
import lidc.ir.source.Diagnostics;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;
import lidc.ir.system.Stages;
import lidc.sim.port.RunSettings;
import lidc.sim.stream.StreamRunner;
import lidc.verilog.core.Core;
import lidc.verilog.island.StaticSystem;
import lidc.verilog.monitor.Monitors;
import lidc.verilog.print.VerilogPrinter;
import lidc.verilog.system.ElasticSystem;
import lidc.verilog.system.Shell;
import lidc.verilog.system.SystemNetlist;
import org.jspecify.annotations.Nullable;

/**
 * A system with its wires chosen.
 *
 * @param sizing the other choices
 * @param filesRead all files that it was made from
 * @param control its words, unless it runs under handshakes
 */
public record SystemDesign(
    Settings settings,
    SystemModel model,
    QueueSizing sizing,
    QueueSizing.Sized sized,
    SystemPorts ports,
    Cores cores,
    List<Path> filesRead,
    @Nullable StaticControl control) {
  private static final int MOST_SPARE_SLOTS = 4096;

  public Network network() {
    return sized.network();
  }

  /** The iterations of one transaction, or 0 if the system runs for ever. */
  public long packet() {
    return control == null ? 0 : control.packet();
  }

  public long tokensPerIteration(Network.Terminal terminal) {
    return model.repetitions(network().parts().size() + network().terminals().indexOf(terminal));
  }

  /** The same system at each rate that its queues can give, and that its neighbours allow. */
  public Stream<SystemDesign> frontier(boolean exact, Diagnostics diagnostics) {
    boolean isPaced =
        control != null && network().terminals().stream().anyMatch(terminal -> terminal.pace() > 0);
    return sizing
        .frontier(exact)
        .filter(step -> !isPaced || step.period().equals(sized.period()))
        .map(step -> new SystemDesign(settings, model, sizing, step, ports, cores, filesRead, null))
        .map(step -> control == null ? step : step.scheduled(packet(), diagnostics));
  }

  /** The same system under static control, whose ports it must have. */
  SystemDesign scheduled(long packet, Diagnostics diagnostics) {
    return new SystemDesign(
        settings,
        model,
        sizing,
        sized,
        ports,
        cores,
        filesRead,
        StaticControl.of(this, packet, diagnostics));
  }

  public SystemNetlist netlist() {
    return netlist(cores::forVerilog);
  }

  /** The top module, with the behaviour of the user's Verilog itself. */
  public NetModule withoutModels() {
    return netlist(cores::forProof).module();
  }

  /** One part in its shell, likewise. */
  public NetModule shellOf(Network.Part part) {
    return Shell.of(part.block(), cores.forProof(part));
  }

  private SystemNetlist netlist(Function<Network.Part, Core> hardware) {
    return control == null
        ? ElasticSystem.of(network(), ports, hardware, settings.jitter())
        : StaticSystem.of(
            control.timetable(),
            ports,
            hardware,
            input -> packet() * tokensPerIteration(input),
            settings.jitter());
  }

  public String verilog() {
    return verilog(netlist());
  }

  public String verilog(SystemNetlist netlist) {
    return VerilogPrinter.print(
        monitored(netlist), settings.reset(), control == null ? "" : DataSheet.text(this, control));
  }

  private NetModule monitored(SystemNetlist netlist) {
    return settings.monitors()
        ? Monitors.ofSystem(netlist.module(), control == null && ports.clocks().isEmpty())
        : netlist.module();
  }

  public StreamRunner simulator(RunSettings outside) {
    return new StreamRunner(
        FlatNetlist.of(monitored(netlist(cores::forSimulation))), network(), ports, outside);
  }

  /** The same blocks, joined by wires that take no time and hold as much. */
  StreamRunner reference(RunSettings outside) {
    Network network = network();
    // A transaction ends with every firing that its tokens allow, so none may lack room.
    long busiest =
        network.connections().stream()
            .mapToLong(
                wire -> model.repetitions(wire.from().station()) * network.source(wire).rate())
            .max()
            .orElse(0);
    int spare =
        packet() == 0
            ? 0
            : (int)
                Math.min(
                    MOST_SPARE_SLOTS,
                    busiest
                        * network.connections().stream()
                            .mapToLong(wire -> wire.tokens().size())
                            .sum());
    Network instant =
        network.with(
            network.connections().stream()
                .map(
                    old ->
                        new Connection(
                            old.name(),
                            old.from(),
                            old.to(),
                            Connection.Style.RELAY,
                            0,
                            network.crossesClocks(old)
                                ? old.queue()
                                : Stages.storage(network, old) + spare,
                            old.tokens(),
                            List.of(),
                            old.location()))
                .toList());
    return new StreamRunner(
        FlatNetlist.of(
            ElasticSystem.of(instant, ports.elastic(), cores::forSimulation, null).module()),
        instant,
        ports.elastic(),
        outside);
  }
}
