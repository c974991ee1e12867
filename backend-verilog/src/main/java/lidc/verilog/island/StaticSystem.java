package lidc.verilog.island;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.SystemPorts;
import lidc.ir.schedule.Timetable;
import lidc.ir.system.Clock;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;
import lidc.verilog.core.Core;
import lidc.verilog.link.Crossing;
import lidc.verilog.system.SystemFrame;
import lidc.verilog.system.SystemNetlist;
import org.jspecify.annotations.Nullable;

/** The top module of a system that runs from its words: an island for each clock, and crossings. */
public final class StaticSystem {
  private final Timetable timetable;
  private final Network network;
  private final SystemPorts ports;
  private final SystemFrame frame;
  private final ModuleBuilder m;
  private final Island.Names names;
  private final BitSet dependents;
  private final Map<Clock, InstancePorts> islands = new HashMap<>();
  private final StringBuilder constraints = new StringBuilder();

  private StaticSystem(Timetable timetable, SystemPorts ports) {
    this.timetable = timetable;
    this.ports = ports;
    network = timetable.network();
    frame = new SystemFrame(network, ports);
    m = frame.module();
    names =
        new Island.Names(
            network.stations().stream().map(station -> frame.claim(station.name())).toList(),
            network.connections().stream().map(wire -> frame.claim(wire.name())).toList());
    dependents = timetable.dependents();
  }

  /**
   * Whether the system starts afresh once it has drained, which takes one clock and outputs that
   * end.
   */
  public static boolean restarts(Timetable timetable) {
    Network network = timetable.network();
    return network.clocks().size() == 1
        && !network.terminals().isEmpty()
        && timetable.dependents().nextClearBit(network.parts().size()) >= network.stations().size();
  }

  /**
   * The ports must have their flush pins.
   *
   * @param packets for each input, its tokens in one transaction; 0 in stream mode
   * @param jitter a seed with which synchronisers settle late at random
   */
  public static SystemNetlist of(
      Timetable timetable,
      SystemPorts ports,
      Function<Network.Part, Core> cores,
      ToLongFunction<Network.Terminal> packets,
      @Nullable Long jitter) {
    var system = new StaticSystem(timetable, ports);
    system.addIslands(cores, packets);
    ports.streams().forEach(system::connect);
    timetable.crossings().keySet().forEach(position -> system.cross(position, jitter));
    return new SystemNetlist(system.m.build(), system.constraints.toString());
  }

  private void addIslands(
      Function<Network.Part, Core> cores, ToLongFunction<Network.Terminal> packets) {
    boolean restarts = restarts(timetable);
    for (Clock clock : network.clocks()) {
      NetModule module =
          new Island(timetable, names, dependents, clock).build(clock, cores, packets, restarts);
      InstancePorts island = frame.instance(frame.claim(module.name()), module, clock);
      islands.put(clock, island);
      if (restarts) {
        addController(island);
      }
    }
    for (int part = 0; part < network.parts().size(); part++) {
      String fire = names.stations().get(part) + Island.FIRE;
      islandOn(network.station(part).clock()).output(fire).named(fire);
    }
  }

  /** Resets a drained island for one cycle, and further for as long as all inputs are flushed. */
  private void addController(InstancePorts island) {
    Register restart = m.register("restart", 1, 0);
    Wire flushed =
        m.allOf(
            ports.streams().stream()
                .map(SystemPorts.StreamPins::flush)
                .filter(Objects::nonNull)
                .map(frame::input)
                .toList());
    restart.next(restart.mux(flushed, island.output(Island.DRAINED)));
    island.connect(Island.PAUSE, restart).resetBy(m.reset().or(restart).named("island_reset"));
  }

  private void connect(SystemPorts.StreamPins pins) {
    Network.Terminal terminal = pins.terminal();
    InstancePorts island = islandOn(terminal.clock());
    String name =
        names.stations().get(network.parts().size() + network.terminals().indexOf(terminal));
    if (terminal.isInput()) {
      island
          .connect(name + Wrappers.VALID, frame.input(pins.valid()))
          .connect(name + Wrappers.DATA, frame.input(pins.data()))
          .connect(name + Wrappers.FLUSH, frame.input(requireNonNull(pins.flush())));
      frame.drive(
          pins.ready(), frame.outOfReset(island.output(name + Wrappers.READY), terminal.clock()));
      return;
    }
    if (!terminal.steady()) {
      island.connect(name + Wrappers.READY, frame.input(pins.ready()));
    }
    frame.drive(
        pins.valid(), frame.outOfReset(island.output(name + Wrappers.VALID), terminal.clock()));
    frame.drive(pins.data(), island.output(name + Wrappers.DATA));
  }

  /** A token's mark crosses above its data; or beside it, if that takes the widest wire already. */
  private void cross(int position, @Nullable Long jitter) {
    Connection wire = network.connections().get(position);
    String name = names.wires().get(position);
    InstancePorts near = islandOn(timetable.clockAt(wire.from()));
    InstancePorts far = islandOn(timetable.clockAt(wire.to()));
    Wire data = near.output(name + Wrappers.DATA);
    Wire real = near.output(name + Wrappers.REAL);
    boolean hasBubbles = dependents.get(wire.from().station());
    List<Wire> loads =
        !hasBubbles
            ? List.of(data)
            : data.width() < Long.SIZE ? List.of(real.concat(data)) : List.of(data, real);
    List<Crossing> crossings =
        loads.stream()
            .map(
                load ->
                    crossing(position, load.width(), jitter)
                        .connectIn(near.output(name + Wrappers.VALID), load)
                        .connectOutReady(far.output(name + Wrappers.READY)))
            .toList();
    near.connect(
        name + Wrappers.READY, m.allOf(crossings.stream().map(Crossing::inReady).toList()));
    far.connect(name + Wrappers.VALID, m.allOf(crossings.stream().map(Crossing::outValid).toList()))
        .connect(name + Wrappers.DATA, crossings.get(0).outData().low(data.width()));
    if (hasBubbles) {
      far.connect(name + Wrappers.REAL, crossings.get(crossings.size() - 1).outData().high(1));
    }
  }

  private Crossing crossing(int position, int width, @Nullable Long jitter) {
    Connection wire = network.connections().get(position);
    String name = frame.claim(wire.name() + "_crossing");
    Clock from = timetable.clockAt(wire.from());
    Clock to = timetable.clockAt(wire.to());
    boolean backPressure = timetable.hasBackPressure(wire);
    constraints.append(Crossing.constraints(name, from, to, backPressure));
    Crossing crossing =
        backPressure
            ? Crossing.connect(
                m,
                name,
                width,
                timetable.slots(position),
                frame.domain(from),
                frame.domain(to),
                jitter)
            : Crossing.connectWithoutBackPressure(
                m,
                name,
                width,
                timetable.slots(position),
                frame.domain(from),
                frame.domain(to),
                jitter);
    return crossing.at(wire.location());
  }

  private InstancePorts islandOn(Clock clock) {
    return requireNonNull(islands.get(clock));
  }
}
