package lidc.cli.equiv;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.Pin;
import lidc.ir.ports.SystemPorts;
import lidc.ir.system.Clock;
import lidc.ir.system.Network;

/**
 * A system with nothing but its channels for ports. It is never flushed, and if it has several
 * clocks, each cycle here is the next instant at which one of them rises.
 */
final class OneClock {
  /** Edges of the slowest clock for which reset lasts. */
  private static final int RESET_EDGES = 4;

  private OneClock() {}

  static NetModule around(NetModule system, Network network, SystemPorts ports) {
    if (ports.clocks().isEmpty() && !ports.isStatic()) {
      return system;
    }
    var m = new ModuleBuilder(system.name());
    InstancePorts inner = m.instance(Socket.INNER, system);
    List<Wire> edges =
        ports.clocks().isEmpty() ? List.of(m.bit(true)) : edges(m, network.clocks(), inner);
    for (int i = 0; i < ports.clocks().size(); i++) {
      inner.connect(ports.clocks().get(i).name(), edges.get(i));
    }
    for (SystemPorts.StreamPins pins : ports.streams()) {
      Wire edge = edges.get(network.clocks().indexOf(pins.terminal().clock()));
      if (pins.terminal().isInput()) {
        Stream.of(pins.valid(), pins.data())
            .forEach(pin -> inner.connect(pin.name(), m.input(pin.name(), pin.width())));
        m.output(pins.ready().name(), inner.output(pins.ready().name()).and(edge));
      } else {
        hold(m, inner, pins, edge);
      }
      Pin flush = pins.flush();
      if (flush != null) {
        inner.connect(flush.name(), m.bit(false));
      }
    }
    return m.build();
  }

  /** A token leaves only at an edge of its own clock, and then waits in a register. */
  private static void hold(
      ModuleBuilder m, InstancePorts inner, SystemPorts.StreamPins pins, Wire edge) {
    Register full = m.register(pins.valid().name() + "_held", 1, 0);
    Register word = m.register(pins.data().name() + "_held", pins.data().width());
    Wire hasRoom = full.not().or(m.input(pins.ready().name(), 1));
    Wire comes = inner.output(pins.valid().name()).and(edge);
    inner.connect(pins.ready().name(), hasRoom);
    full.loadWhen(hasRoom, comes);
    word.loadWhen(hasRoom.and(comes), inner.output(pins.data().name()));
    m.output(pins.valid().name(), full);
    m.output(pins.data().name(), word);
  }

  private static List<Wire> edges(ModuleBuilder m, List<Clock> clocks, InstancePorts inner) {
    int unit =
        clocks.stream()
            .flatMap(clock -> Stream.of(clock.period(), clock.phase()))
            .map(BigInteger::valueOf)
            .reduce(BigInteger.ZERO, BigInteger::gcd)
            .intValueExact();
    int longest =
        clocks.stream().mapToInt(clock -> Math.max(clock.period(), clock.phase())).max().orElse(1);
    int width = BigInteger.valueOf(longest / unit).bitLength();
    List<Register> waits =
        clocks.stream()
            .map(clock -> m.register(clock.port() + "_wait", width, clock.phase() / unit))
            .toList();
    Wire soonest = ModuleBuilder.tree(waits, (a, b) -> a.ult(b).mux(a, b));
    var edges = new ArrayList<Wire>();
    for (int i = 0; i < clocks.size(); i++) {
      Register wait = waits.get(i);
      edges.add(wait.eq(soonest));
      wait.next(edges.get(i).mux(wait.constant(clocks.get(i).period() / unit), wait.sub(soonest)));
    }
    int slowest =
        IntStream.range(0, clocks.size())
            .boxed()
            .max(Comparator.comparingInt(i -> clocks.get(i).period()))
            .orElseThrow();
    Register left = m.register("reset_edges", 3, RESET_EDGES);
    left.loadWhen(left.any().and(edges.get(slowest)), left.sub(1));
    inner.resetBy(m.reset().or(left.any()));
    return edges;
  }
}
