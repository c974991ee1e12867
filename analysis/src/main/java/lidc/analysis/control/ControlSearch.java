package lidc.analysis.control;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.analysis.choice.Workload;
import lidc.analysis.place.Allocation;
import lidc.analysis.place.Placer;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.handshake.Borders;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Control;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.target.Latencies;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Wishes;

/**
 * Takes the handshakes from each loop that is no slower without them, outermost first, and then
 * shares the operators that the rates allow. The loss factor is that of Cheng, Wickerson and
 * Constantinides, "Finding and Finessing Static Islands in Dynamically Scheduled Circuits", but is
 * taken from a replay of both circuits.
 */
public final class ControlSearch {
  /** The share of the predicted cycles that all choices together may add. */
  private static final double MOST_LOSS = 0.012;

  /** A level is unhurried if one more cycle for each of its reads adds less than this share. */
  private static final double UNHURRIED = 0.002;

  /**
   * What was chosen.
   *
   * @param allocation with the intervals that pragmas ask for
   * @param losses by scope number, the share by which a static schedule lengthens a call, where it
   *     was tried alone
   */
  public record Result(ControlPlan plan, Allocation allocation, Map<Integer, Double> losses) {
    public static Result elastic(Allocation allocation) {
      return new Result(ControlPlan.ELASTIC, allocation, Map.of());
    }
  }

  /**
   * What the user wants.
   *
   * @param forSize whether any loss is accepted
   */
  public record Goal(
      boolean forSize,
      boolean dropsHandshakes,
      boolean makesIslands,
      boolean shares,
      Wishes wishes,
      Function top) {}

  private record Proposal(Scope loop, Control control) {}

  private final Placer placer;
  private final Goal goal;
  private final Circuit circuit;
  private final Borders borders;
  private final Obstacles obstacles;
  private final Map<Scope, Double> visits;
  private final boolean isProfiled;
  private final Trials trials;
  private final Allocation allocation;
  private final Map<Integer, Double> losses = new TreeMap<>();

  private ControlSearch(Placer placer, Allocation plain, Goal goal) {
    this.placer = placer;
    this.goal = goal;
    circuit = placer.unbuffered().get();
    borders = new Borders(circuit);
    obstacles = new Obstacles(circuit, borders, this::mustStayElastic);
    visits = placer.workload().visits(circuit);
    isProfiled =
        placer.workload().decisions().stream()
            .anyMatch(decision -> !decision.isLoop() && decision.basis() == Workload.Basis.PROFILE);
    var intervals = new HashMap<>(plain.intervals());
    for (Scope loop : borders.loops()) {
      long interval = wish(Mechanism.STATIC, loop).number("ii");
      if (interval > 1 && borders.loopsIn(loop).isEmpty()) {
        intervals.put(loop.id(), Math.min(interval, Latencies.MOST_STAGES));
      }
    }
    allocation = plain.withIntervals(intervals);
    trials = new Trials(placer, allocation, MOST_LOSS);
  }

  /** {@code placer} and {@code plain} give the wholly elastic circuit. */
  public static Result run(Placer placer, Allocation plain, OperatorCosts costs, Goal goal) {
    if (!goal.dropsHandshakes() && !goal.makesIslands() && !goal.shares()) {
      return Result.elastic(plain);
    }
    var search = new ControlSearch(placer, plain, goal);
    if (goal.dropsHandshakes()
        && !search.circuit.root().overlapsRuns()
        && !search.wish(Mechanism.STATIC, search.circuit.root()).isForbidden()) {
      search.chooseControl();
    }
    search.fuseAndShare(costs);
    return new Result(search.trials.plan(), search.allocation, search.losses);
  }

  private boolean mustStayElastic(Scope loop) {
    return wish(Mechanism.STATIC, loop).isForbidden()
        || (wish(Mechanism.ISLAND, loop).isForced() && borders.loopsIn(loop).isEmpty());
  }

  private void chooseControl() {
    List<Scope> functions =
        circuit.scopes().stream().filter(scope -> scope.kind() == Scope.Kind.FUNCTION).toList();
    Map<Integer, Control> sequential =
        functions.stream().collect(Collectors.toMap(Scope::id, function -> Control.SEQUENTIAL));
    trials.accepts(new ControlPlan(sequential, unhurried(), Map.of(), List.of()), true);
    List<Proposal> open =
        firstProposals(functions.stream().flatMap(function -> borders.loopsIn(function).stream()));
    while (!open.isEmpty()) {
      var next = new ArrayList<Proposal>();
      Map<Boolean, List<Proposal>> byForce =
          open.stream()
              .sorted(Comparator.comparingDouble(proposal -> heat(proposal.loop())))
              .collect(Collectors.partitioningBy(this::isForced));
      for (boolean isForced : List.of(true, false)) {
        trials.takeMost(
            requireNonNull(byForce.get(isForced)),
            this::apply,
            isForced,
            (proposal, isTaken) -> next.addAll(after(proposal, isTaken)));
      }
      open = next;
    }
  }

  private List<Proposal> firstProposals(Stream<Scope> loops) {
    return loops
        .flatMap(
            loop -> {
              Optional<String> obstacle = obstacles.toSchedule(loop);
              obstacle.ifPresent(
                  reason -> goal.wishes().refuse(wish(Mechanism.STATIC, loop), reason));
              boolean isWanted =
                  (!goal.forSize() && !holdsLoopOfUnknownRarity(loop))
                      || borders.loopsIn(loop).isEmpty()
                      || wish(Mechanism.STATIC, loop).isForced();
              return obstacle.isEmpty() && isWanted
                  ? Stream.of(new Proposal(loop, Control.STATIC))
                  : inSequence(loop).stream();
            })
        .toList();
  }

  /**
   * A schedule would wait for that loop in every iteration, and only a count can say what that
   * costs.
   */
  private boolean holdsLoopOfUnknownRarity(Scope loop) {
    return !isProfiled
        && nest(loop).skip(1).anyMatch(inner -> inner.parent().kind() == Scope.Kind.ARM);
  }

  private List<Proposal> inSequence(Scope loop) {
    return obstacles.toSequence(loop).isEmpty()
        ? List.of(new Proposal(loop, Control.SEQUENTIAL))
        : List.of();
  }

  private List<Proposal> after(Proposal proposal, boolean isTaken) {
    Scope loop = proposal.loop();
    if (proposal.control() == Control.SEQUENTIAL) {
      return isTaken ? firstProposals(borders.loopsIn(loop).stream()) : List.of();
    }
    if (!Double.isNaN(trials.lastLoss())) {
      losses.put(loop.id(), trials.lastLoss());
    }
    if (isTaken
        && goal.forSize()
        && !wish(Mechanism.STATIC, loop).isForced()
        && isFasterInSequence(loop)) {
      return List.of();
    } else if (isTaken) {
      nest(loop).forEach(inner -> goal.wishes().grant(wish(Mechanism.STATIC, inner)));
      return List.of();
    }
    return inSequence(loop);
  }

  /**
   * A schedule pays for a slow arm in every iteration, and a sequence only in those that take it.
   * If that is faster, the loop stays so.
   */
  private boolean isFasterInSequence(Scope loop) {
    return circuit.scopes().stream()
            .anyMatch(arm -> arm.kind() == Scope.Kind.ARM && arm.level().equals(loop))
        && trials.gains(trials.plan().with(Map.of(loop.id(), Control.SEQUENTIAL)));
  }

  /** A loop must give up its handshakes if one inside it is to be static. */
  private boolean isForced(Proposal proposal) {
    Predicate<Scope> isAsked =
        loop -> wish(Mechanism.STATIC, loop).isForced() && obstacles.toSchedule(loop).isEmpty();
    return goal.forSize()
        || (proposal.control() == Control.STATIC
            ? isAsked.test(proposal.loop())
            : nest(proposal.loop()).anyMatch(isAsked));
  }

  private ControlPlan apply(ControlPlan plan, List<Proposal> proposals) {
    var changes = new HashMap<Integer, Control>();
    for (Proposal proposal : proposals) {
      (proposal.control() == Control.STATIC ? nest(proposal.loop()) : Stream.of(proposal.loop()))
          .forEach(loop -> changes.put(loop.id(), proposal.control()));
    }
    return plan.with(changes);
  }

  private Set<Integer> unhurried() {
    var reads = new HashMap<Scope, Double>();
    circuit.nodes().stream()
        .filter(node -> node.unit() instanceof Unit.Load)
        .forEach(
            load ->
                reads.merge(
                    load.scope().level(), requireNonNull(visits.get(load.scope())), Double::sum));
    double most =
        goal.forSize()
            ? Double.POSITIVE_INFINITY
            : UNHURRIED * trials.placed().cycles() / (double) placer.workload().calls();
    return circuit.levels().keySet().stream()
        .filter(level -> reads.getOrDefault(level, 0.0) <= most)
        .map(Scope::id)
        .collect(Collectors.toSet());
  }

  /** Operators in an island are not shared with others, so islands must earn their place. */
  private void fuseAndShare(OperatorCosts costs) {
    var islands =
        new IslandSearch(
            placer,
            trials,
            costs,
            goal.wishes(),
            level -> wish(Mechanism.ISLAND, level),
            node -> goal.shares() && !wish(Mechanism.SHARE, node.scope().level()).isForbidden());
    if (goal.makesIslands()) {
      islands.run(true);
    }
    ControlPlan before = trials.plan();
    Placer.Trial placedBefore = trials.placed();
    share(costs);
    ControlPlan without = trials.plan();
    Placer.Trial placedWithout = trials.placed();
    trials.restore(before, placedBefore);
    if (goal.makesIslands() && islands.run(false)) {
      share(costs);
      if (Binder.area(trials.placed().circuit(), costs)
          < Binder.area(placedWithout.circuit(), costs)) {
        return;
      }
    }
    trials.restore(without, placedWithout);
  }

  private void share(OperatorCosts costs) {
    if (!goal.shares()) {
      return;
    }
    var binder = new Binder(trials.placed(), placer, costs);
    for (boolean isForced : List.of(true, false)) {
      Predicate<Node> isInRound =
          node -> {
            Wishes.Wish wish = wish(Mechanism.SHARE, node.scope().level());
            // A prediction is of one call, and so blind to the rate of overlapped ones.
            boolean isSeen =
                !node.scope().level().equals(circuit.root()) || !circuit.root().overlapsRuns();
            return !wish.isForbidden()
                && (goal.forSize() || wish.isForced()) == isForced
                && (isForced || isSeen);
          };
      for (List<Node> kind : binder.kinds(isInRound)) {
        share(kind, binder, isForced);
      }
    }
  }

  private void share(List<Node> kind, Binder binder, boolean isForced) {
    var tried = new HashSet<Map<Integer, Unit.Shared>>(List.of(Map.of()));
    for (Binder.Reach reach : Binder.Reach.values()) {
      Map<Integer, Unit.Shared> units = binder.bind(kind, reach);
      if ((isForced || reach != Binder.Reach.ONE)
          && tried.add(units)
          && trials.accepts(trials.plan().sharing(units), isForced)) {
        kind.stream()
            .filter(node -> units.containsKey(node.id()))
            .forEach(node -> goal.wishes().grant(wish(Mechanism.SHARE, node.scope().level())));
        return;
      }
    }
  }

  private double heat(Scope loop) {
    return nest(loop).mapToDouble(visits::get).sum();
  }

  private Stream<Scope> nest(Scope loop) {
    return Stream.concat(Stream.of(loop), borders.loopsIn(loop).stream().flatMap(this::nest));
  }

  private Wishes.Wish wish(Mechanism mechanism, Scope level) {
    LoopSource source = level.source();
    return source == null
        ? goal.wishes().of(mechanism, goal.top())
        : goal.wishes().of(mechanism, source);
  }
}
