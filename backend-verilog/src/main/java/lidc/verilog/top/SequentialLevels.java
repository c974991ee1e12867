package lidc.verilog.top;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.ForwardWire;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.verilog.unit.Calls;
import lidc.verilog.unit.Schematic;

/**
 * Builds the functions and loops whose runs do not overlap. Within a run every valid only rises and
 * every value stays, and the run's end clears them all at once. Static and elastic loops inside are
 * started and awaited from here.
 */
final class SequentialLevels {
  /**
   * One function or loop. {@code quiet} says that the elastic loops inside have no token to give or
   * take.
   */
  private record Level(Progress started, List<Wire> ends, Wire clear, List<Wire> quiet) {}

  private final Site site;
  private final ModuleBuilder m;
  private final ElasticUnits elastic;
  private final SequentialUnits units;
  private final Map<Scope, List<Node>> nodes;
  private final Map<Scope, Level> levels = new HashMap<>();
  private final Map<Channel, Settled> tokens = new HashMap<>();
  private final Map<Channel, Wire> crossed = new HashMap<>();
  private final Map<Node, ForwardWire> nextValues = new LinkedHashMap<>();
  private final Map<Scope, ForwardWire> repeats = new HashMap<>();
  private final Map<Scope, Wire> firstIterations = new HashMap<>();

  SequentialLevels(Site site, Circuit circuit, ElasticUnits elastic) {
    this.site = site;
    this.elastic = elastic;
    m = site.m;
    units = new SequentialUnits(site);
    nodes = circuit.levels();
    List<Node> order = SequentialOrder.of(circuit, site.borders);
    order.forEach(this::build);
    // Inner loops come first, so that each level knows all elastic loops inside it.
    List<Scope> loops = new ArrayList<>(site.borders.loops());
    Collections.reverse(loops);
    loops.stream()
        .filter(loop -> loop.parent().control() == Control.SEQUENTIAL)
        .forEach(this::close);
    circuit.nodes().stream()
        .filter(
            node ->
                node.unit() instanceof Unit.Exit && node.scope().control() == Control.SEQUENTIAL)
        .forEach(this::exit);
  }

  /** The data of a channel, which stays for the whole run. */
  Wire lasting(Channel channel) {
    return token(channel).data();
  }

  private void build(Node node) {
    Unit unit = node.unit();
    Scope scope = node.scope();
    if (unit instanceof Unit.Entry entry) {
      enter(node, entry);
    } else if (unit instanceof Unit.Prime) {
      start(scope);
    } else if (unit instanceof Unit.Extern) {
      node.inputs().forEach(this::offer);
      accept(node.output(0));
    } else if (unit instanceof Unit.Hold) {
      Settled outside = token(node.input(1));
      tokens.put(
          node.output(0),
          new Settled(level(scope).started(), outside.data(), outside.registered()));
    } else if (unit instanceof Unit.Carry || unit instanceof Unit.Delay) {
      tokens.put(node.output(0), carry(node));
    } else if (unit instanceof Unit.Window) {
      tokens.put(
          node.output(0),
          units.build(node, List.of(token(node.input(1))), level(scope).clear()).get(0));
    } else {
      List<Settled> outputs =
          units.build(node, node.inputs().stream().map(this::token).toList(), level(scope).clear());
      node.outputs().forEach(output -> tokens.put(output, outputs.get(output.index())));
    }
  }

  private void enter(Node node, Unit.Entry unit) {
    InstancePorts entry = site.instance(node, "", Calls.bareEntry(unit));
    site.clients.put(node, Client.of(entry));
    Wire busy = entry.output(Calls.BUSY);
    Progress started =
        Progress.of(m, site.nameOf(node) + "_since", busy, busy.not(), Progress.NONE);
    levels.put(
        node.scope(),
        new Level(started, List.of(busy.not()), busy.not(), new ArrayList<>(List.of(busy))));
    for (Channel output : node.outputs()) {
      tokens.put(
          output,
          Settled.inRegister(
              started,
              output.index() == 0
                  ? m.constant(0, 0)
                  : entry.output(Calls.held(output.index() - 1))));
    }
  }

  private void exit(Node node) {
    Schematic schematic = site.library.schematic(node.unit());
    InstancePorts exit = site.instance(node, "", schematic.module());
    site.clients.put(node, Client.of(exit));
    Wire isDone =
        Progress.all(node.inputs().stream().map(input -> token(input).progress()).toList())
            .isReached(m)
            .and(m.allOf(level(node.scope()).quiet()));
    for (int i = 0; i < node.inputCount(); i++) {
      String port = schematic.inputs().get(i);
      exit.connect(port + Schematic.VALID, i == 0 ? isDone : m.bit(true))
          .connect(port + Schematic.DATA, lasting(node.input(i)));
    }
  }

  private void start(Scope loop) {
    List<Channel> inlets = inletsOf(loop);
    if (loop.control() == Control.ELASTIC) {
      inlets.forEach(this::offer);
      outletsOf(loop).forEach(this::accept);
      return;
    }
    Level outer = level(loop.parent());
    String name = site.nameOf(site.borders.prime(loop)).replace("_prime", "");
    Progress before = Progress.all(inlets.stream().map(inlet -> token(inlet).progress()).toList());
    Wire go = before.isReached(m);
    if (loop.control() == Control.STATIC) {
      new StaticLoop(site, nodes, loop, (inlet, from, until) -> lasting(inlet))
          .buildOutermost(
              go,
              outer.clear(),
              (ended, results) -> {
                Progress done =
                    Progress.of(m, name + "_done", ended, outer.clear(), before.later(1));
                results.forEach(
                    (outlet, data) -> tokens.put(outlet, Settled.inRegister(done, data)));
              });
      return;
    }
    ForwardWire again = m.wire(name + "_repeats", 1);
    repeats.put(loop, again);
    firstIterations.put(
        loop, site.flag(name + "_has_repeated", outer.clear(), unused -> again).not());
    List<Wire> ends = Stream.concat(outer.ends().stream(), Stream.of(again)).toList();
    Wire clear = m.anyOf(ends);
    levels.put(
        loop,
        new Level(
            Progress.of(m, name + "_since", go, clear, before), ends, clear, new ArrayList<>()));
  }

  private Settled carry(Node node) {
    Scope loop = node.scope();
    Progress started = level(loop).started();
    int width = node.output(0).width();
    if (width == 0) {
      return new Settled(started, m.constant(0, 0), null);
    }
    ForwardWire next = m.wire(site.nameOf(node) + "_next", width);
    nextValues.put(node, next);
    Wire again = requireNonNull(repeats.get(loop));
    if (node.unit() instanceof Unit.Delay delay) {
      return Settled.inRegister(started, site.line(node, "", next, again, delay.tokens()));
    }
    Wire first = node.input(1).width() == 0 ? m.constant(width, 0) : lasting(node.input(1));
    String name = site.nameOf(node) + Schematic.DATA;
    if (first.isConstant()) {
      Wire isIdle = started.isReached(m).not().or(level(loop.parent()).clear());
      return Settled.inRegister(
          started, site.carried(node, isIdle, first.constantValue(), again, next).named(name));
    }
    Wire value =
        site.select(
            node,
            requireNonNull(firstIterations.get(loop)),
            first,
            site.line(node, "_kept", next, again, 1));
    return new Settled(started, value.named(name), null);
  }

  /** Ends a loop's iteration, or notes when an elastic loop is at rest. */
  private void close(Scope loop) {
    List<Wire> outerQuiet = level(loop.parent()).quiet();
    if (loop.control() == Control.ELASTIC) {
      List<Wire> received = outletsOf(loop).stream().map(crossed::get).toList();
      List<Wire> taken = inletsOf(loop).stream().map(crossed::get).toList();
      outerQuiet.add(m.anyOf(received).not().or(m.allOf(received).and(m.allOf(taken))));
    } else if (loop.control() == Control.SEQUENTIAL) {
      Node end = SequentialOrder.source(site.borders.prime(loop).input(0)).producer();
      var handed = new HashMap<Channel, Channel>();
      end.inputs().forEach(input -> handed.put(SequentialOrder.source(input), input));
      for (Node head : requireNonNull(nodes.get(loop))) {
        ForwardWire next = nextValues.get(head);
        if (next != null) {
          Channel value = SequentialOrder.nextValue(head);
          next.drive(lasting(handed.getOrDefault(value, value)));
        }
      }
      Settled condition = token(end.output(0));
      List<Wire> quiet = level(loop).quiet();
      requireNonNull(repeats.get(loop))
          .drive(
              condition
                  .progress()
                  .isReached(m)
                  .and(
                      Site.is(condition.data(), site.borders.repeatsOn(loop)).and(m.allOf(quiet))));
      outerQuiet.addAll(quiet);
    }
  }

  /** Offers a token to a unit with handshakes, until that takes it. */
  private void offer(Channel channel) {
    if (!channel.isConstant()) {
      Settled token = token(channel);
      Wire go = token.progress().isReached(m);
      crossed.put(
          channel,
          site.flag(
              site.nameOf(channel) + "_taken",
              level(channel.scope()).clear(),
              taken -> go.and(elastic.offer(channel, go.and(taken.not()), token.data()))));
    }
  }

  /**
   * Takes a token from a unit with handshakes as soon as it comes. Placement puts a buffer behind
   * it.
   */
  private void accept(Channel channel) {
    ElasticUnits.Wires wires = elastic.wires(channel);
    wires.ready().drive(m.bit(true));
    Wire clear = level(channel.scope()).clear();
    String name = site.nameOf(channel);
    Register received = site.flag(name + "_received", clear, unused -> wires.valid());
    crossed.put(channel, received);
    Progress progress = Progress.of(m, name + "_since", received, clear, Progress.NONE).later(-1);
    tokens.put(
        channel,
        Settled.inRegister(
            progress,
            site.line(
                channel.producer(),
                "_caught",
                wires.data(),
                wires.valid().and(received.not()),
                1)));
  }

  private List<Channel> inletsOf(Scope loop) {
    return site.borders.inlets(loop).stream().map(use -> use.node().input(use.input())).toList();
  }

  private List<Channel> outletsOf(Scope loop) {
    return site.borders.leaves(loop).stream().map(leave -> leave.output(0)).toList();
  }

  private Settled token(Channel channel) {
    return channel.producer().unit() instanceof Unit.Source source
        ? Settled.inRegister(Progress.NONE, m.constant(source.width(), source.bits()))
        : requireNonNull(tokens.get(channel), channel.producer()::toString);
  }

  private Level level(Scope scope) {
    return requireNonNull(levels.get(scope.level()));
  }
}
