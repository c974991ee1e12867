package lidc.verilog.top;

import static java.util.Objects.requireNonNull;

import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.ports.PortMap;
import lidc.verilog.unit.Calls;
import lidc.verilog.unit.UnitLibrary;

/**
 * The top module of a circuit that has its forks and sinks. Names say loop, C variable and unit, as
 * in {@code for_line12_sum_add_data}.
 */
public final class TopModule {
  private final Site site;
  private final NetModule module;

  public TopModule(Circuit circuit, PortMap portMap, UnitLibrary library) {
    var m =
        new ModuleBuilder(
            portMap.moduleName(),
            "The C function " + circuit.signature().name() + ", compiled by lidc.");
    var ports = new PortWires(m, portMap);
    site = new Site(m, circuit, library);
    var elastic = new ElasticUnits(site, circuit);
    elastic.connectInputs(new SequentialLevels(site, circuit, elastic)::lasting);
    connectCall(circuit, portMap, ports);
    SharedFunctions.connect(m, circuit, site.clients, library);
    Pools.connect(site);
    new Memories(m, ports, library)
        .connect(
            circuit.memories().stream().filter(memory -> !memory.isStream()).toList(),
            site.clients);
    Streams.connect(site, ports, portMap.streams());
    module = m.build();
  }

  public NetModule module() {
    return module;
  }

  /** Whether a node has valid and ready wires on its channels. */
  public static boolean hasHandshakes(Node node) {
    return ElasticUnits.hasHandshakes(node);
  }

  /** What the names of a channel's wires start with. */
  public String nameOf(Channel channel) {
    return site.nameOf(channel);
  }

  /** The name of a node's instance. */
  public String nameOf(Node node) {
    return site.nameOf(node);
  }

  private void connectCall(Circuit circuit, PortMap portMap, PortWires ports) {
    Client entry = requireNonNull(site.clients.get(circuit.entryOf(circuit.root())));
    Client exit = requireNonNull(site.clients.get(circuit.exitOf(circuit.root())));
    if (!portMap.hasCalls()) {
      entry.connect(Calls.START_VALID, site.m.bit(true));
      exit.connect(Calls.DONE_READY, site.m.bit(true));
      return;
    }
    entry.connect(Calls.START_VALID, ports.input(PortMap.START_VALID));
    if (!circuit.root().overlapsRuns()) {
      entry.connect(Calls.ENDED, exit.output(Calls.ENDED));
    }
    exit.connect(Calls.DONE_READY, ports.input(PortMap.DONE_READY));
    ports.driveControl(PortMap.START_READY, entry.output(Calls.START_READY));
    ports.driveControl(PortMap.DONE_VALID, exit.output(Calls.DONE_VALID));
    for (int i = 0; i < portMap.arguments().size(); i++) {
      entry.connect(Calls.value(i), ports.input(portMap.arguments().get(i)));
    }
    for (int i = 0; i < portMap.results().size(); i++) {
      ports.drive(portMap.results().get(i), exit.output(Calls.value(i)));
    }
  }
}
