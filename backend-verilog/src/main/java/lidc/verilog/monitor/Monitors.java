package lidc.verilog.monitor;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import lidc.ir.handshake.Circuit;
import lidc.ir.netlist.Cell;
import lidc.ir.netlist.Inlet;
import lidc.ir.netlist.Instance;
import lidc.ir.netlist.Namespace;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Observers;
import lidc.ir.netlist.Op;
import lidc.ir.ports.PortRoles;
import lidc.ir.source.Location;

/** Puts a checker on each channel of a top module, and on each queue anywhere inside it. */
public final class Monitors {
  /** Longer than a random stall holds a token back. */
  private static final int SPARE_CYCLES = 16;

  /**
   * The wires of a channel, valid first and ready second.
   *
   * @param beside the instance whose place and clock it has
   */
  private record Channel(String name, List<Integer> wires, Instance beside) {}

  private final NetModule top;
  private final Instance outside;
  private final Map<Integer, Channel> inner = new LinkedHashMap<>();
  private final List<Channel> ports;

  private Monitors(NetModule top) {
    this.top = top;
    outside = new Instance("", top, "", Location.NONE, List.of(), List.of(), Cell.NONE, Cell.NONE);
    var wires = new HashMap<String, Integer>();
    Stream.concat(top.inputs().stream(), top.outputs().stream())
        .forEach(port -> wires.put(port.name(), port.wire()));
    ports = channelsOf(outside, wires);
    for (Instance instance : top.instances()) {
      NetModule unit = instance.module();
      for (int i = 0; i < unit.inputs().size(); i++) {
        wires.put(unit.inputs().get(i).name(), instance.inputs().get(i));
      }
      for (int i = 0; i < unit.outputs().size(); i++) {
        wires.put(unit.outputs().get(i).name(), instance.outputs().get(i));
      }
      for (Channel channel : channelsOf(instance, wires)) {
        if (top.cell(channel.wires().get(0)).op() != Op.CONSTANT) {
          inner.putIfAbsent(channel.wires().get(0), channel);
        }
      }
    }
  }

  /** A function also gets the check that it comes to rest as it began. */
  public static NetModule ofFunction(NetModule top, Circuit circuit) {
    int slowest =
        circuit.nodes().stream()
            .flatMapToInt(
                node -> node.outputs().stream().mapToInt(out -> node.unit().latency(out.index())))
            .max()
            .orElse(0);
    var monitors = new Monitors(top);
    List<Instance> added = monitors.ofChannels(true);
    if (PortRoles.of(top).hasCalls() && !monitors.inner.isEmpty()) {
      added.add(monitors.ofRest(slowest + SPARE_CYCLES));
    }
    return monitors.with(added);
  }

  /** Only ports that have handshakes, and the module's own clock, can be watched. */
  public static NetModule ofSystem(NetModule top, boolean watchesPorts) {
    var monitors = new Monitors(top);
    return monitors.with(monitors.ofChannels(watchesPorts));
  }

  private static List<Channel> channelsOf(Instance instance, Map<String, Integer> wires) {
    return PortRoles.of(instance.module()).channels().stream()
        .map(
            channel ->
                new Channel(
                    (instance.name().isEmpty() ? "" : instance.name() + "_") + channel.name(),
                    Stream.concat(
                            Stream.of(channel.valid(), channel.ready()),
                            channel.payload().stream().map(PortRoles.Field::name))
                        .map(port -> requireNonNull(wires.get(port), port))
                        .toList(),
                    instance))
        .toList();
  }

  private List<Instance> ofChannels(boolean watchesPorts) {
    var added = new ArrayList<Instance>();
    for (Channel channel :
        Stream.concat(ports.stream().filter(port -> watchesPorts), inner.values().stream())
            .toList()) {
      List<Integer> widths =
          channel.wires().stream().skip(2).map(w -> top.cell(w).width()).toList();
      added.add(
          observer(channel.name(), Checkers.channel(widths), channel.wires(), channel.beside()));
    }
    return added;
  }

  private Instance ofRest(int quiet) {
    List<Integer> valids = List.copyOf(inner.keySet());
    IntPredicate isHigh = RestingState.of(top, quiet, valids);
    Stream<Channel> calls =
        Stream.of(PortRoles.START, PortRoles.DONE)
            .flatMap(name -> ports.stream().filter(port -> port.name().equals(name)));
    List<Integer> wires =
        Stream.concat(calls, inner.values().stream())
            .flatMap(channel -> channel.wires().stream().limit(2))
            .toList();
    var atRest = new LinkedHashMap<String, Boolean>();
    var names = new Namespace();
    inner.forEach((valid, channel) -> atRest.put(names.claim(channel.name()), isHigh.test(valid)));
    return observer("rest", Checkers.rest(atRest, quiet), wires, outside);
  }

  private NetModule with(List<Instance> atTop) {
    return Observers.addTo(
        top,
        module ->
            Stream.concat(
                    module.inlets().stream().map(inlet -> ofQueue(module, inlet)),
                    module.equals(top) ? atTop.stream() : Stream.empty())
                .toList());
  }

  private Instance ofQueue(NetModule module, Inlet inlet) {
    NetModule checker = Checkers.queue(module.cell(inlet.level()).width(), inlet.full());
    return observer("queue", checker, List.of(inlet.arrives(), inlet.level()), outside);
  }

  private static Instance observer(
      String name, NetModule checker, List<Integer> wires, Instance beside) {
    return new Instance(
        name + "_monitor",
        checker,
        "",
        beside.location(),
        wires,
        List.of(),
        beside.clock(),
        beside.reset());
  }
}
