package lidc.verilog.top;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.verilog.unit.Accesses;

/**
 * A loop that runs from its schedule. One pulse for each iteration passes down a chain, and enables
 * the registers and accesses of each cycle. Both arms of a conditional compute, but only the one
 * that is taken accesses anything. Order tokens, gates and holds need no hardware.
 */
final class StaticLoop {
  /** What is around a loop. */
  interface Surroundings {
    /**
     * A wire that has an inlet's value in these cycles, counted from the loop's first iteration.
     */
    Wire during(Channel inlet, int from, int until);
  }

  /** A channel that is a value of its own, as it was {@code earlier} cycles before. */
  private record Origin(Channel channel, int earlier) {}

  private final Site site;
  private final Map<Scope, List<Node>> levels;
  private final Scope loop;
  private final Node prime;
  private final int interval;
  private final Surroundings around;
  private final Pulses pulses;
  private final Pulses firsts;
  private final Map<Channel, KeptValue> values = new LinkedHashMap<>();

  private final List<Runnable> lastSteps = new ArrayList<>();
  private Wire isFirstAtStart;

  StaticLoop(Site site, Map<Scope, List<Node>> levels, Scope loop, Surroundings around) {
    this.site = site;
    this.levels = levels;
    this.loop = loop;
    this.around = around;
    prime = site.borders.prime(loop);
    interval = loop.interval();
    String name = site.nameOf(prime).replace("_prime", "");
    pulses = new Pulses(site, prime, name + "_cycle", interval);
    firsts = new Pulses(site, prime, name + "_first", interval);
    isFirstAtStart = firsts.at(0);
  }

  /**
   * Builds the outermost loop of a nest, which runs once from when {@code go} is set.
   *
   * @param ended gets the flag that it has ended, and each exit with its lasting value
   */
  void buildOutermost(Wire go, Wire clear, BiConsumer<Wire, Map<Channel, Wire>> ended) {
    Register started = site.flag(site.nameOf(prime) + "_started", clear, unused -> go);
    isFirstAtStart = started.not();
    buildUnits(go.not().or(clear));
    List<Node> leaves = site.borders.leaves(loop);
    int last = leaves.get(0).cycle() - 1;
    Wire ends = pulses.at(last).and(repeats(last).not());
    var results = new LinkedHashMap<Channel, Wire>();
    leaves.forEach(leave -> results.put(leave.output(0), lasting(leave)));
    ended.accept(site.flag(site.nameOf(prime) + "_ended", clear, unused -> ends), results);
    finish(0, go.and(started.not()));
  }

  /**
   * {@code beforeStart} is set in the cycle before the first iteration, and never during the loop.
   */
  private void buildUnits(Wire beforeStart) {
    for (Scope inner : site.borders.loopsIn(loop)) {
      int base = inner.start();
      var built =
          new StaticLoop(
              site,
              levels,
              inner,
              (inlet, from, until) -> during(inlet, base + from, base + until));

      built.buildUnits(built.firsts.at(-1));
      for (Node leave : site.borders.leaves(inner)) {
        if (leave.output(0).width() > 0) {
          valueOf(leave.output(0)).define(built.at(leave.input(1), leave.cycle()));
        }
      }
      Wire start = runs(inner.parent(), base - 1);
      lastSteps.add(() -> built.finish(-1, start));
    }
    requireNonNull(levels.get(loop)).forEach(node -> build(node, beforeStart));
  }

  /** Inner loops go first, since they may still ask for values. */
  private void finish(int startCycle, Wire start) {
    lastSteps.forEach(Runnable::run);
    Wire iterates = firsts.at(0).or(pulses.at(interval).and(repeats(interval)));
    values.values().forEach(KeptValue::build);
    pulses.build(0, iterates);
    firsts.build(startCycle, start);
  }

  private void build(Node node, Wire beforeStart) {
    Unit unit = node.unit();
    int cycle = node.cycle();
    if (unit instanceof Unit.Operator || unit instanceof Unit.Folded) {
      define(node, site.compute(node, inputs(node), stage -> pulses.at(cycle + stage)));
    } else if (unit instanceof Unit.Store) {
      site.ask(node, runs(node.scope(), cycle), inputs(node));
    } else if (unit instanceof Unit.Load || unit instanceof Unit.Shared) {
      define(
          node,
          site.ask(node, runs(node.scope(), cycle), inputs(node))
              .answer(Accesses.WORD, node.output(0).width()));
    } else if (unit instanceof Unit.Merge merge && merge.width() > 0) {
      List<Wire> inputs = inputs(node);
      define(node, site.select(node, inputs.get(0), inputs.get(1), inputs.get(2)));
    } else if (unit instanceof Unit.Carry carry && carry.width() > 0) {
      define(node, carry(node, beforeStart));
    }
  }

  private Wire carry(Node node, Wire beforeStart) {
    int cycle = node.cycle();
    int width = node.output(0).width();
    Channel next = node.input(Unit.Carry.NEXT);
    Wire first =
        node.input(1).width() == 0
            ? site.m.constant(width, 0)
            : around.during(node.input(1), cycle, cycle);
    int due = cycle + interval;
    if (first.isConstant() && madeIn(next) < due) {
      Wire restart = cycle == 0 ? beforeStart : firsts.at(cycle - 1);
      return site.carried(
          node, restart, first.constantValue(), pulses.at(due - 1), at(next, due - 1));
    }
    return site.select(node, cycle == 0 ? isFirstAtStart : firsts.at(cycle), first, at(next, due));
  }

  /** The value of the last iteration, which stays after it. */
  private Wire lasting(Node leave) {
    Origin origin = originOf(leave.input(1));
    if (!isKept(origin.channel())) {
      return at(leave.input(1), leave.cycle());
    }
    KeptValue value = valueOf(origin.channel());
    int cycle = Math.max(0, value.made() - origin.earlier());
    return site.line(leave, "", at(leave.input(1), cycle), pulses.at(cycle), 1);
  }

  /** Whether an iteration is in that cycle, and runs a scope. */
  private Wire runs(Scope scope, int cycle) {
    var conditions = new ArrayList<>(List.of(pulses.at(cycle)));
    for (Scope arm = scope; arm.kind() == Scope.Kind.ARM; arm = arm.parent()) {
      Node gate = site.borders.gate(arm);
      conditions.add(Site.is(at(gate.input(0), cycle), ((Unit.Gate) gate.unit()).opensOn()));
    }
    return site.m.allOf(conditions);
  }

  private Wire repeats(int cycle) {
    return Site.is(at(prime.input(0), cycle), site.borders.repeatsOn(loop));
  }

  private List<Wire> inputs(Node node) {
    return node.inputs().stream().map(input -> at(input, node.cycle())).toList();
  }

  private void define(Node node, Wire source) {
    valueOf(node.output(0)).define(source);
  }

  private Wire at(Channel channel, int cycle) {
    return during(channel, cycle, cycle);
  }

  private Wire during(Channel channel, int from, int until) {
    if (channel.width() == 0) {
      return site.m.constant(0, 0);
    }
    Origin origin = originOf(channel);
    Node node = origin.channel().producer();
    if (node.unit() instanceof Unit.Source source) {
      return site.m.constant(source.width(), source.bits());
    } else if (node.unit() instanceof Unit.Hold) {
      // One iteration's first cycles of use, to the last one's.
      int last =
          Math.toIntExact(
              Math.max(0, loop.trips() - 1)
                  * (loop.parent().control() == Control.STATIC ? interval : 0));
      return around.during(node.input(1), from + origin.earlier(), until + origin.earlier() + last);
    }
    return valueOf(origin.channel()).during(from + origin.earlier(), until + origin.earlier());
  }

  private int madeIn(Channel channel) {
    Origin origin = originOf(channel);
    Node node = origin.channel().producer();
    return (isKept(origin.channel()) ? valueOf(origin.channel()).made() : node.cycle())
        - origin.earlier();
  }

  private static boolean isKept(Channel origin) {
    return origin.width() > 0
        && !origin.isConstant()
        && !(origin.producer().unit() instanceof Unit.Hold);
  }

  /** Looks through the units that only pass a value on. */
  private Origin originOf(Channel channel) {
    Channel at = channel;
    int earlier = 0;
    while (at.width() > 0) {
      Node node = at.producer();
      Unit unit = node.unit();
      if (unit instanceof Unit.Delay delay) {
        earlier += delay.tokens() * interval;
      } else if (!(unit instanceof Unit.Line
          || unit instanceof Unit.Fork
          || unit instanceof Unit.Join
          || unit instanceof Unit.Gate)) {
        break;
      }
      at = node.input(unit instanceof Unit.Gate ? 1 : 0);
    }
    return new Origin(at, earlier);
  }

  private KeptValue valueOf(Channel channel) {
    return values.computeIfAbsent(
        channel,
        unused -> {
          Node node = channel.producer();
          Scope home = node.scope().level();
          long start = home.equals(loop) ? 0 : home.start() + (home.trips() - 1) * home.interval();
          return new KeptValue(
              site,
              channel,
              Math.toIntExact(start + node.cycle() + node.unit().latency(channel.index())),
              interval,
              pulses);
        });
  }
}
