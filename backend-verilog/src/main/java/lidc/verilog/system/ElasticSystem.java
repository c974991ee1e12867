package lidc.verilog.system;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.SystemPorts;
import lidc.ir.system.Clock;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;
import lidc.ir.system.Stage;
import lidc.ir.system.Stages;
import lidc.verilog.core.Core;
import lidc.verilog.link.Crossing;
import lidc.verilog.link.RelayLink;
import lidc.verilog.link.RepeaterLinks;
import lidc.verilog.unit.Schematic;
import org.jspecify.annotations.Nullable;

/**
 * The top module of a system under handshakes: a shell for each part, and links between them. A
 * link's ready comes from registers, so a port with several links waits for all of them at once.
 */
public final class ElasticSystem {
  /** The two ends of a stream in the top module. */
  private record Ends(Wire valid, Wire data, Consumer<Wire> ready) {}

  private final Network network;
  private final SystemFrame frame;
  private final ModuleBuilder m;
  private final @Nullable Long jitter;
  private final List<InstancePorts> shells = new ArrayList<>();
  private final StringBuilder constraints = new StringBuilder();

  private ElasticSystem(Network network, SystemPorts ports, @Nullable Long jitter) {
    this.network = network;
    this.jitter = jitter;
    frame = new SystemFrame(network, ports);
    m = frame.module();
  }

  /**
   * Every queue must have its size. With a {@code jitter} seed, synchronisers settle late at
   * random.
   */
  public static SystemNetlist of(
      Network network,
      SystemPorts ports,
      Function<Network.Part, Core> cores,
      @Nullable Long jitter) {
    var system = new ElasticSystem(network, ports, jitter);
    var built = new HashMap<Core, NetModule>();
    for (Network.Part part : network.parts()) {
      String name = system.frame.claim(part.name());
      NetModule shell =
          built.computeIfAbsent(cores.apply(part), core -> Shell.of(part.block(), core));
      InstancePorts instance = system.frame.instance(name, shell, part.clock()).at(part.location());
      instance.output(Shell.FIRE).named(name + "_" + Shell.FIRE);
      system.shells.add(instance);
    }
    network.connections().stream()
        .collect(Collectors.groupingBy(Connection::from, LinkedHashMap::new, Collectors.toList()))
        .forEach(system::fanOut);
    return new SystemNetlist(system.m.build(), system.constraints.toString());
  }

  private void fanOut(Connection.End from, List<Connection> connections) {
    Ends source = sourceAt(from);
    var readies = new ArrayList<Wire>();
    for (Connection connection : connections) {
      var at = new Ends(source.valid(), source.data(), readies::add);
      for (Stage stage : Stages.of(network, connection)) {
        at = through(stage, connection, at);
      }
      deliver(at, connection.to());
    }
    source.ready().accept(m.allOf(readies));
  }

  private Ends sourceAt(Connection.End end) {
    Network.Station station = network.station(end.station());
    if (station instanceof Network.Terminal terminal) {
      SystemPorts.StreamPins pins = frame.pinsOf(terminal);
      ForwardWire goes = m.wire(frame.claim(terminal.name() + "_taken"), 1);
      return new Ends(
          goes,
          frame.input(pins.data()),
          room -> {
            Wire ready = frame.outOfReset(room, terminal.clock());
            frame.drive(pins.ready(), ready);
            goes.drive(ready.and(frame.input(pins.valid())));
          });
    }
    InstancePorts shell = shells.get(end.station());
    String channel = Shell.channel(station.outputs().get(end.port()), false);
    return new Ends(
        shell.output(channel + Schematic.VALID),
        shell.output(channel + Schematic.DATA),
        ready -> shell.connect(channel + Schematic.READY, ready));
  }

  private Ends through(Stage stage, Connection connection, Ends in) {
    int width = in.data().width();
    Clock clock = network.station(connection.from().station()).clock();
    String name =
        frame.claim(connection.name() + (stage instanceof Stage.Crossing ? "_crossing" : ""));
    if (stage instanceof Stage.Crossing) {
      Clock far = network.station(connection.to().station()).clock();
      Crossing crossing =
          Crossing.connect(
                  m, name, width, stage.storage(), frame.domain(clock), frame.domain(far), jitter)
              .at(connection.location())
              .connectIn(in.valid(), in.data());
      in.ready().accept(crossing.inReady());
      constraints.append(Crossing.constraints(name, clock, far, true));
      return new Ends(crossing.outValid(), crossing.outData(), crossing::connectOutReady);
    }
    NetModule module =
        stage instanceof Stage.Repeaters link
            ? RepeaterLinks.of(link.style(), width, link.repeaters(), link.queue(), link.tokens())
            : RelayLink.of(width, (Stage.Relay) stage);
    InstancePorts link = frame.instance(name, module, clock).at(connection.location());
    link.connect("in_valid", in.valid()).connect("in_data", in.data());
    in.ready().accept(link.output("in_ready"));
    return new Ends(
        link.output("out_valid").named(name + Schematic.VALID),
        link.output("out_data").named(name + Schematic.DATA),
        ready -> link.connect("out_ready", ready));
  }

  private void deliver(Ends in, Connection.End end) {
    Network.Station station = network.station(end.station());
    if (station instanceof Network.Terminal terminal) {
      SystemPorts.StreamPins pins = frame.pinsOf(terminal);
      frame.drive(pins.valid(), frame.outOfReset(in.valid(), terminal.clock()));
      frame.drive(pins.data(), in.data());
      in.ready().accept(frame.input(pins.ready()));
      return;
    }
    InstancePorts shell = shells.get(end.station());
    String channel = Shell.channel(station.inputs().get(end.port()), true);
    shell
        .connect(channel + Schematic.VALID, in.valid())
        .connect(channel + Schematic.DATA, in.data());
    in.ready().accept(shell.output(channel + Schematic.READY));
  }
}
