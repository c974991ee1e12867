package lidc.cli.system;

import lidc.ir.system.Connection;
import lidc.verilog.system.ElasticSystem;
import lidc.ir.netlist.FlatNetlist;
import java.util.List;
import lidc.ir.system.Network;
import org.jspecify.annotations.Nullable;
import java.nio.file.Path;
import lidc.analysis.system.QueueSizing;
import lidc.sim.port.RunSettings;
import lidc.cli.pipeline.Settings;
import lidc.ir.system.Stages;
import lidc.sim.stream.StreamRunner;
import lidc.analysis.system.SystemModel;
import lidc.verilog.system.SystemNetlist;
import lidc.ir.ports.SystemPorts;
import lidc.verilog.print.VerilogPrinter;

/**
 * A system with its wires chosen.
 *
 * @param sizing the other choices
 * @param filesRead all files that it was made from
 */
public record SystemDesign(Settings settings, SystemModel model, QueueSizing sizing, QueueSizing.Sized sized, SystemPorts ports, Cores cores, List<Path> filesRead) {
  public Network network() {
    return sized.network();
  }

  public SystemDesign with(QueueSizing.Sized other) {
    return new SystemDesign(settings, model, sizing, other, ports, cores, filesRead);
  }

  public SystemNetlist netlist() {
    return ElasticSystem.of(network(), ports, cores::forVerilog, settings.jitter());
  }

  public String verilog() {
    return VerilogPrinter.print(netlist().module(), settings.reset());
  }

  public StreamRunner simulator(RunSettings outside) {
    return runner(network(), settings.jitter(), outside);
  }

  /** The same blocks, joined by wires that take no time and hold as much. */
  StreamRunner reference(RunSettings outside) {
    Network network = network();
    return runner(
        network.with(network.connections().stream()
            .map(old -> new Connection(old.name(), old.from(), old.to(), Connection.Style.RELAY, 0,
                network.crossesClocks(old) ? old.queue() : Stages.storage(network, old), old.tokens(), List.of(), old.location()))
            .toList()),
        null, outside);
  }

  private StreamRunner runner(Network network, @Nullable Long jitter, RunSettings outside) {
    return new StreamRunner(FlatNetlist.of(ElasticSystem.of(network, ports, cores::forSimulation, jitter).module()), network, ports, outside);
  }
}
