package lidc.analysis.choice;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import lidc.ir.cdfg.Memory;
import lidc.ir.handshake.Borders;
import lidc.ir.handshake.Channel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.marked.Pace;

/**
 * Works out when each token of a buffered circuit moves, given only which way its loops and
 * conditionals go. With the outcomes of a real run it gives the simulator's cycles. The rules are
 * those of {@link LoopGraph}, and arbiters grant as they do in the circuit.
 */
final class Replay {
  /** Keeps the cycles of an absurdly long run within 64 bits. */
  private static final double LONGEST_SKIP = 0x1p44;

  private final Circuit circuit;
  private final Queue<TimedUnit> agenda = new ArrayDeque<>();
  private final Arbiters ports = new Arbiters();
  private final Map<Scope, TimedFunction> functions = new HashMap<>();
  private final Map<Scope, Conditions> conditions = new HashMap<>();
  private final Set<Scope> falseArms = new HashSet<>();
  private final Map<Scope, List<TimedUnit>> unitsOf = new HashMap<>();
  private final Map<Scope, List<Scope>> children = new HashMap<>();
  private final Map<Scope, TimedStorage> primes = new HashMap<>();

  /** {@code steering} gives the outcomes of each of the workload's decisions. */
  Replay(
      Circuit circuit,
      Workload workload,
      BiFunction<Workload.Decision, Conditions.Shortcut, Conditions> steering) {
    this.circuit = circuit;
    for (Workload.Decision decision : workload.decisions()) {
      Scope scope = circuit.scopes().get(decision.scope());
      Conditions outcomes = steering.apply(decision, new TimeShift(scope));
      for (Scope steered :
          circuit
              .scopes()
              .subList(decision.scope(), decision.scope() + (decision.isLoop() ? 1 : 2))) {
        conditions.put(steered, outcomes);
        children.computeIfAbsent(steered.parent(), parent -> new ArrayList<>()).add(steered);
        if (!steered.equals(scope)) {
          falseArms.add(steered);
        }
      }
    }
    Map<Memory, Long> loads =
        circuit.nodes().stream()
            .map(Node::unit)
            .filter(Unit.Load.class::isInstance)
            .collect(
                Collectors.groupingBy(load -> ((Unit.Load) load).memory(), Collectors.counting()));
    var units = new LinkedHashMap<Node, TimedUnit>();
    circuit.nodes().forEach(node -> units.put(node, unitOf(node, loads)));
    for (TimedUnit unit : units.values()) {
      unitsOf.computeIfAbsent(unit.node.scope(), scope -> new ArrayList<>()).add(unit);
      for (int i = 0; i < unit.inputs.length; i++) {
        Channel input = unit.node.input(i);
        unit.inputs[i] = requireNonNull(units.get(input.producer())).outputs[input.index()];
        unit.inputs[i].connect(unit);
      }
    }
    var borders = new Borders(circuit);
    for (Scope loop : borders.loops()) {
      if (loop.control() != Control.ELASTIC && loop.parent().control() == Control.SEQUENTIAL) {
        TimedWiring.startTogether(
            borders.inlets(loop).stream()
                .map(inlet -> (TimedWiring) requireNonNull(units.get(inlet.node())))
                .toList());
      }
    }
    units.values().stream()
        .filter(unit -> unit.node.unit().initialTokens() > 0)
        .forEach(TimedUnit::wake);
  }

  private TimedUnit unitOf(Node node, Map<Memory, Long> loads) {
    Unit unit = node.unit();
    Scope scope = node.scope();
    Pace pace = Pace.of(node).orElse(null);
    if (unit instanceof Unit.Entry) {
      return function(scope).entry(node, agenda);
    } else if (unit instanceof Unit.Exit) {
      return function(scope).exit(node, agenda);
    } else if (unit instanceof Unit.Window) {
      return new TimedWindow(node, agenda);
    } else if (pace == null) {
      Scope steering = unit instanceof Unit.Merge ? node.input(1).scope() : scope;
      boolean isSteered = unit instanceof Unit.Filter || unit instanceof Unit.Chooser;
      return new TimedWiring(
          node,
          agenda,
          isSteered ? conditions.get(steering) : null,
          !(unit instanceof Unit.Leave) && !falseArms.contains(scope));
    } else if (unit instanceof Unit.Island island) {
      return new TimedIsland(node, agenda, pace, island);
    } else if (unit instanceof Unit.Call call) {
      return function(circuit.scopes().get(call.function())).new Call(node, agenda, pace);
    } else if (unit instanceof Unit.Load load
        ? loads.getOrDefault(load.memory(), 0L) > 1
        : unit instanceof Unit.Shared || (unit instanceof Unit.Store store && store.competes())) {
      return ports.new Client(node, agenda, pace);
    }
    var storage = new TimedStorage(node, agenda, pace);
    if (unit instanceof Unit.Prime) {
      primes.put(scope, storage);
    }
    return storage;
  }

  private TimedFunction function(Scope scope) {
    return functions.computeIfAbsent(scope, unused -> new TimedFunction());
  }

  /** Runs calls back to back, the first from cycle 0, and gives the end of the last. */
  Moment run(long calls) {
    TimedFunction top = function(circuit.root());
    for (long call = 0; call < calls; call++) {
      Moment start = top.whenIdle(Moment.START);
      top.start(start);
      do {
        while (!agenda.isEmpty()) {
          agenda.remove().run();
        }
      } while (ports.grantNext());
      if (top.ended().cycle() <= start.cycle()) {
        throw new IllegalStateException("the circuit deadlocks in its timed model");
      }
    }
    return top.ended();
  }

  /** Leaves iterations out by putting off everything in their loop for as long as they take. */
  private final class TimeShift implements Conditions.Shortcut {
    private final Scope loop;
    private long fromCycle;
    private long fromIteration;

    TimeShift(Scope loop) {
      this.loop = loop;
    }

    @Override
    public void startMeasuring() {
      TimedStorage prime = requireNonNull(primes.get(loop));
      fromCycle = Math.max(0, prime.lastIntake().cycle());
      fromIteration = prime.intakes();
    }

    @Override
    public void skip(long iterations) {
      TimedStorage prime = requireNonNull(primes.get(loop));
      double interval =
          (double) (prime.lastIntake().cycle() - fromCycle)
              / (double) Math.max(1, prime.intakes() - fromIteration);
      long cycles = Math.round(Math.min(Math.max(1, interval) * (double) iterations, LONGEST_SKIP));
      shift(loop, moment -> moment.then(cycles, Moment.Reason.SKIPPED, prime.node, fromCycle));
    }

    private void shift(Scope scope, UnaryOperator<Moment> later) {
      for (TimedUnit unit : unitsOf.getOrDefault(scope, List.of())) {
        unit.shift(later);
        if (unit instanceof TimedFunction.Call call) {
          call.running().ifPresent(callee -> shift(callee, later));
        }
      }
      children.getOrDefault(scope, List.of()).forEach(child -> shift(child, later));
    }
  }
}
