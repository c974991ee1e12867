package lidc.verilog.top;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Wire;
import lidc.verilog.unit.Schematic;
import org.jspecify.annotations.Nullable;

/** The units with handshakes: an instance for each node, and three wires for each channel. */
final class ElasticUnits {
  record Wires(Wire valid, Wire data, ForwardWire ready) {}

  private final Site site;
  private final ModuleBuilder m;
  private final List<Node> nodes;
  private final Map<Node, Channel> lastingInputs;
  private final Map<Node, InstancePorts> instances = new HashMap<>();
  private final Map<Channel, Wires> channels = new HashMap<>();

  ElasticUnits(Site site, Circuit circuit) {
    this.site = site;
    m = site.m;
    // Units that work together stand together, for readers and for the simulator's partitions.
    nodes =
        circuit.levels().values().stream()
            .flatMap(List::stream)
            .filter(ElasticUnits::hasHandshakes)
            .toList();
    lastingInputs = LastingInvariants.of(circuit);
    nodes.stream()
        .filter(node -> !(node.unit() instanceof Unit.Source || node.unit() instanceof Unit.Sink))
        .forEach(this::add);
  }

  static boolean hasHandshakes(Node node) {
    return node.scope().control() == Control.ELASTIC || node.unit() instanceof Unit.Extern;
  }

  private void add(Node node) {
    Schematic schematic = schematicOf(node);
    InstancePorts instance = site.instance(node, "", schematic.module());
    instances.put(node, instance);
    site.clients.put(node, Client.of(instance));
    for (Channel output : node.outputs()) {
      String port = schematic.outputs().get(output.index());
      String stem = site.nameOf(output);
      var wires =
          new Wires(
              instance.output(port + Schematic.VALID).named(stem + Schematic.VALID),
              instance.output(port + Schematic.DATA).named(stem + Schematic.DATA),
              m.wire(stem + Schematic.READY, 1));
      instance.connect(port + Schematic.READY, wires.ready());
      channels.put(output, wires);
    }
  }

  private Schematic schematicOf(Node node) {
    return lastingInputs.containsKey(node)
        ? site.library.lastingHold((Unit.Hold) node.unit())
        : site.library.schematic(node.unit());
  }

  /** Drives a channel from a sequential level, and gives its ready. */
  Wire offer(Channel channel, Wire valid, Wire data) {
    var wires = new Wires(valid, data, m.wire(site.nameOf(channel) + Schematic.READY, 1));
    channels.put(channel, wires);
    return wires.ready();
  }

  Wires wires(Channel channel) {
    return requireNonNull(channels.get(channel));
  }

  /** {@code lasting} gives the data of a channel of a sequential level. */
  void connectInputs(Function<Channel, Wire> lasting) {
    for (Node node : nodes) {
      for (int i = 0; i < node.inputCount(); i++) {
        connect(
            node,
            i,
            i == 1 && lastingInputs.containsKey(node)
                ? lasting.apply(lastingInputs.get(node))
                : null);
      }
    }
  }

  private void connect(Node node, int input, @Nullable Wire lasting) {
    InstancePorts instance = instances.get(node);
    Channel channel = node.input(input);
    Wires wires =
        channel.producer().unit() instanceof Unit.Source source
            ? new Wires(m.bit(true), m.constant(source.width(), source.bits()), m.wire("", 0))
            : wires(channel);
    Wire ready = m.bit(true);
    if (instance != null) {
      String port = schematicOf(node).inputs().get(input);
      instance
          .connect(port + Schematic.VALID, wires.valid())
          .connect(port + Schematic.DATA, lasting != null ? lasting : wires.data());
      ready = instance.output(port + Schematic.READY);
    }
    if (!channel.isConstant()) {
      wires.ready().drive(ready);
    }
  }
}
