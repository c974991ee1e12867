package lidc.verilog.top;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Namespace;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.PortMap;
import lidc.verilog.unit.Calls;
import lidc.verilog.unit.Schematic;
import lidc.verilog.unit.UnitLibrary;

/**
 * The top module of a circuit that has its forks and sinks: an instance for each node, and three
 * wires for each channel. Names say loop, C variable and unit, as in {@code
 * for_line12_sum_add_data}.
 */
public final class TopModule {
  private record Wires(String name, Wire valid, Wire data, ForwardWire ready) {}

  private final UnitLibrary library;
  private final ModuleBuilder m;
  private final PortWires ports;
  private final Namespace names = new Namespace();
  private final Map<Node, InstancePorts> instances = new LinkedHashMap<>();
  private final Map<Channel, Wires> channels = new HashMap<>();
  private final Map<Node, String> instanceNames = new HashMap<>();
  private final Scope root;
  private final NetModule module;

  public TopModule(Circuit circuit, PortMap portMap, UnitLibrary library) {
    this.library = library;
    root = circuit.root();
    m =
        new ModuleBuilder(
            portMap.moduleName(),
            "The C function " + circuit.signature().name() + ", compiled by lidc.");
    ports = new PortWires(m, portMap);
    // Units that work together stand together, for readers and for the simulator's partitions.
    circuit.levels().values().forEach(nodes -> nodes.forEach(this::addNode));
    circuit.nodes().forEach(this::connectInputs);
    connectCall(circuit, portMap);
    SharedFunctions.connect(m, circuit, instances, library);
    new Memories(m, ports, library).connect(circuit.memories(), instances);
    module = m.build();
  }

  public NetModule module() {
    return module;
  }

  /** What the names of a channel's wires start with. */
  public String nameOf(Channel channel) {
    return wires(channel).name();
  }

  /** The name of a node's instance. */
  public String nameOf(Node node) {
    return requireNonNull(instanceNames.get(node));
  }

  private void addNode(Node node) {
    if (node.unit() instanceof Unit.Source source) {
      channels.put(
          node.output(0),
          new Wires("", m.bit(true), m.constant(source.width(), source.bits()), m.wire("", 0)));
    } else if (!(node.unit() instanceof Unit.Sink)) {
      Schematic schematic = library.schematic(node.unit());
      String name = names.claim(wantedName(node));
      instanceNames.put(node, name);
      InstancePorts instance =
          m.instance(name, schematic.module()).at(node.location());
      instances.put(node, instance);
      for (Channel output : node.outputs()) {
        String port = schematic.outputs().get(output.index());
        String stem = node.outputs().size() == 1 ? name : name + "_" + port;
        var wires =
            new Wires(
                stem,
                instance.output(port + Schematic.VALID).named(stem + Schematic.VALID),
                instance.output(port + Schematic.DATA).named(stem + Schematic.DATA),
                m.wire(stem + Schematic.READY, 1));
        instance.connect(port + Schematic.READY, wires.ready());
        channels.put(output, wires);
      }
    }
  }

  private String wantedName(Node node) {
    Scope level = node.scope().level();
    return Stream.of(level.equals(root) ? "" : level.label(), node.name(), node.unit().mnemonic())
        .filter(part -> !part.isEmpty())
        .collect(joining("_"))
        .replaceAll("\\W", "_");
  }

  private void connectInputs(Node node) {
    InstancePorts instance = instances.get(node);
    for (int i = 0; i < node.inputCount(); i++) {
      Wires wires = wires(node.input(i));
      Wire ready = m.bit(true);
      if (instance != null) {
        String port = library.schematic(node.unit()).inputs().get(i);
        instance
            .connect(port + Schematic.VALID, wires.valid())
            .connect(port + Schematic.DATA, wires.data());
        ready = instance.output(port + Schematic.READY);
      }
      if (!node.input(i).isConstant()) {
        wires.ready().drive(ready);
      }
    }
  }

  private void connectCall(Circuit circuit, PortMap portMap) {
    InstancePorts entry = requireNonNull(instances.get(circuit.entryOf(circuit.root())));
    InstancePorts exit = requireNonNull(instances.get(circuit.exitOf(circuit.root())));
    entry.connect(Calls.START_VALID, ports.input(PortMap.START_VALID));
    entry.connect(Calls.ENDED, exit.output(Calls.ENDED));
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

  private Wires wires(Channel channel) {
    return requireNonNull(channels.get(channel));
  }
}
