package lidc.analysis.island;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.IslandStep;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;

/**
 * Schedules and binds a cluster for one interval. Each step starts as early as its operands and a
 * free operator allow. Those that wait for the iteration before then move as late as they can,
 * which shortens the recurrence.
 */
final class ModuloScheduler {
  /** A datapath, and the cycles of the interval in which it is taken. */
  private record Datapath(
      int number, Unit.Operator unit, int sharers, boolean registersOperands, BitSet taken) {}

  private final Cluster cluster;
  private final StepTiming timing;
  private final int interval;
  private final int inputs;
  private final List<Datapath> bound = new ArrayList<>();
  private final List<IslandStep> steps = new ArrayList<>();

  /** When each step's value is there, in its cycle. */
  private final List<Integer> times = new ArrayList<>();

  private final Map<Channel, Integer> values = new HashMap<>();

  /** {@code shared} gives the operator that an operation would share, if that pays. */
  ModuloScheduler(
      Cluster cluster,
      int interval,
      StepTiming timing,
      Function<Node, Optional<Unit.Operator>> shared) {
    this.cluster = cluster;
    this.interval = interval;
    this.timing = timing;
    inputs = cluster.inputs().size();
    cluster.inputs().forEach(input -> values.put(input, values.size()));
    cluster.members().forEach(member -> values.put(member.output(0), values.size()));
    bind(shared);
  }

  /** Deals the operations of each kind out to as few operators as the interval allows. */
  private void bind(Function<Node, Optional<Unit.Operator>> shared) {
    var kinds = new LinkedHashMap<Unit.Operator, List<Node>>();
    for (Node member : cluster.members()) {
      shared
          .apply(member)
          .ifPresent(kind -> kinds.computeIfAbsent(kind, unused -> new ArrayList<>()).add(member));
    }
    var datapaths = new HashMap<Node, Datapath>();
    kinds.forEach(
        (kind, nodes) -> {
          for (int from = 0; interval > 1 && from + 1 < nodes.size(); from += interval) {
            List<Node> sharers = nodes.subList(from, Math.min(from + interval, nodes.size()));
            var datapath =
                new Datapath(
                    cluster.members().indexOf(sharers.get(0)),
                    kind,
                    sharers.size(),
                    !timing.fits(kind, sharers.size(), timing.registered),
                    new BitSet());
            sharers.forEach(node -> datapaths.put(node, datapath));
          }
        });
    for (Node member : cluster.members()) {
      var own = new Datapath(bound.size(), (Unit.Operator) member.unit(), 1, false, new BitSet());
      bound.add(datapaths.getOrDefault(member, own));
    }
  }

  /** The island, in which each input has the offset of its first use. */
  Unit.Island schedule(Set<Channel> recurrent) {
    cluster.members().forEach(this::placeEarly);
    List<Integer> results = cluster.results().stream().map(this::valueOf).toList();
    int cycles =
        results.stream().mapToInt(value -> registeredAt(value - inputs)).max().orElseThrow();
    var late = new BitSet();
    recurrent.forEach(input -> late.set(valueOf(input)));
    for (int i = 0; i < steps.size(); i++) {
      late.set(inputs + i, steps.get(i).operands().stream().anyMatch(late::get));
    }
    for (int i = steps.size() - 1; i >= 0; i--) {
      if (late.get(inputs + i)) {
        placeLate(i, results.contains(inputs + i) ? cycles : Integer.MAX_VALUE, cycles);
      }
    }
    int first = steps.stream().mapToInt(IslandStep::cycle).min().orElseThrow();
    steps.replaceAll(step -> step.at(step.cycle() - first));
    return new Unit.Island(
        cluster.inputs().stream().map(Channel::width).toList(),
        IntStream.range(0, inputs).mapToObj(input -> firstUse(input).orElseThrow()).toList(),
        List.copyOf(steps),
        results,
        cycles - first,
        interval);
  }

  private void placeEarly(Node member) {
    Datapath datapath = bound.get(steps.size());
    List<Integer> operands = member.inputs().stream().map(this::valueOf).toList();
    List<Integer> before =
        operands.stream().map(value -> value - inputs).filter(i -> i >= 0).toList();
    int cycle = before.stream().mapToInt(i -> steps.get(i).end()).max().orElse(0);
    while (datapath.taken().get(cycle % interval) || !fits(datapath, arrival(before, cycle))) {
      cycle++;
    }
    datapath.taken().set(cycle % interval);
    times.add(timing.result(datapath.unit(), arrival(before, cycle)));
    steps.add(
        new IslandStep(
            ((Unit.Operator) member.unit()).computation(),
            operands,
            cycle,
            datapath.unit().stages(),
            datapath.number(),
            datapath.registersOperands()));
  }

  private int arrival(List<Integer> before, int cycle) {
    return before.stream()
        .filter(i -> steps.get(i).end() == cycle)
        .map(times::get)
        .reduce(timing.registered, Math::max);
  }

  private boolean fits(Datapath datapath, int time) {
    return time <= timing.registered
        || (datapath.registersOperands()
            ? timing.reachesRegister(datapath.sharers(), time)
            : timing.fits(datapath.unit(), datapath.sharers(), time));
  }

  /** A value that comes late in its cycle must still pass a register before its first use. */
  private void placeLate(int index, int due, int cycles) {
    IslandStep step = steps.get(index);
    int needed = Math.min(due, firstUse(inputs + index).orElse(cycles));
    BitSet taken = bound.get(index).taken();
    int cycle = step.cycle() + Math.max(0, needed - registeredAt(index));
    taken.clear(step.cycle() % interval);
    while (taken.get(cycle % interval)) {
      cycle--;
    }
    taken.set(cycle % interval);
    steps.set(index, step.at(cycle));
  }

  private int registeredAt(int index) {
    IslandStep step = steps.get(index);
    return step.end() + (step.stages() == 0 || times.get(index) > timing.registered ? 1 : 0);
  }

  private OptionalInt firstUse(int value) {
    return steps.stream()
        .filter(step -> step.operands().contains(value))
        .mapToInt(IslandStep::cycle)
        .min();
  }

  private int valueOf(Channel channel) {
    return Objects.requireNonNull(values.get(channel));
  }
}
