package lidc.verilog.island;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Wire;
import lidc.ir.schedule.Timetable;
import lidc.ir.system.Clock;
import lidc.ir.system.Connection;
import lidc.ir.system.Network;
import lidc.ir.system.Stage;
import lidc.verilog.core.Core;

/**
 * The stations of one clock and their wires, which all move by their words and freeze together. Its
 * module has the ports of the {@link Wrappers}, and a {@link #FIRE} output for each part.
 */
final class Island {
  static final String FIRE = "_fire";
  static final String PAUSE = "pause";
  static final String DRAINED = "drained";

  /** The identifier of each station and of each connection, by position. */
  record Names(List<String> stations, List<String> wires) {}

  private final Timetable timetable;
  private final Network network;
  private final Names names;
  private final BitSet dependents;
  private final ModuleBuilder m;
  private final ForwardWire run;
  private final Sequencer words;
  private final LaneRegisters lanes;
  private final Wrappers wrappers;
  private final Map<Integer, StaticShell> shells = new HashMap<>();
  private final Map<Connection.End, Token> sources = new HashMap<>();

  Island(Timetable timetable, Names names, BitSet dependents, Clock clock) {
    this.timetable = timetable;
    this.names = names;
    this.dependents = dependents;
    network = timetable.network();
    m =
        new ModuleBuilder(
            clock.name().isEmpty() ? "island" : "island_" + clock.name(),
            "Blocks and wires that move by their words, and freeze together.");
    run = m.wire("run", 1);
    words = new Sequencer(m, run);
    lanes = new LaneRegisters(m, words);
    wrappers = new Wrappers(m, words);
  }

  /** With {@code restarts}, it has the input {@link #PAUSE} and the output {@link #DRAINED}. */
  NetModule build(
      Clock clock,
      Function<Network.Part, Core> cores,
      ToLongFunction<Network.Terminal> packets,
      boolean restarts) {
    var reals = new TreeMap<Integer, ForwardWire>();
    for (int at = 0; at < network.stations().size(); at++) {
      Network.Station station = network.station(at);
      String name = names.stations().get(at);
      if (station.clock().equals(clock) && station instanceof Network.Part part) {
        if (dependents.get(at)) {
          reals.put(at, m.wire(name + "_has_tokens", 1));
        }
        var shell =
            new StaticShell(
                lanes,
                name,
                part,
                cores.apply(part),
                timetable.moves().get(at),
                dependents.get(at) ? requireNonNull(reals.get(at)) : m.bit(true));
        shells.put(at, shell);
        m.output(name + FIRE, shell.fire());
      } else if (station.clock().equals(clock)
          && station instanceof Network.Terminal terminal
          && terminal.isInput()) {
        sources.put(
            new Connection.End(at, 0),
            wrappers.input(
                name,
                terminal.port().width(),
                timetable.of(terminal).word(),
                packets.applyAsLong(terminal)));
      }
    }
    var arrivals = new HashMap<Integer, List<Wire>>();
    for (int i = 0; i < network.connections().size(); i++) {
      Connection wire = network.connections().get(i);
      if (timetable.clockAt(wire.to()).equals(clock)) {
        Token token =
            network.crossesClocks(wire)
                ? wrappers.receive(
                    names.wires().get(i),
                    network.source(wire).width(),
                    timetable.read(wire).word(),
                    dependents.get(wire.from().station()))
                : carried(i);
        arrivals
            .computeIfAbsent(wire.to().station(), station -> new ArrayList<>())
            .add(token.isReal());
        deliver(token, wire.to());
      } else if (timetable.clockAt(wire.from()).equals(clock)) {
        wrappers.send(
            names.wires().get(i), carried(i), requireNonNull(timetable.crossings().get(i)).word());
      }
    }
    reals.forEach((station, real) -> real.drive(m.allOf(requireNonNull(arrivals.get(station)))));
    if (restarts) {
      // State that reset does not restore must have seen every firing.
      reals.forEach(
          (station, real) ->
              wrappers.awaitBubble(
                  names.stations().get(station),
                  timetable.moves().get(station).firings().word(),
                  real));
    }
    run.drive(restarts ? wrappers.mayRun().and(m.input(PAUSE, 1).not()) : wrappers.mayRun());
    if (restarts) {
      m.output(DRAINED, wrappers.isDrained());
    }
    words.finish();
    return m.build();
  }

  private Token carried(int position) {
    Connection wire = network.connections().get(position);
    Token source =
        sources.computeIfAbsent(
            wire.from(), end -> requireNonNull(shells.get(end.station())).give(end.port()));
    return lanes.wire(
        names.wires().get(position),
        timetable.lane(position),
        source,
        wire.tokens(),
        timetable.sourceOf(wire) != Stage.Source.OWN_REGISTER);
  }

  private void deliver(Token token, Connection.End end) {
    if (network.station(end.station()) instanceof Network.Terminal terminal) {
      wrappers.output(
          names.stations().get(end.station()),
          token,
          timetable.of(terminal).word(),
          terminal.steady());
    } else {
      requireNonNull(shells.get(end.station())).take(end.port(), token.data());
    }
  }
}
