package lidc.analysis.control;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import lidc.analysis.island.Cluster;
import lidc.analysis.island.Clusters;
import lidc.analysis.island.IslandBuilder;
import lidc.analysis.place.Placer;
import lidc.ir.cdfg.Computation;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Node;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.tune.Wishes;

/**
 * Makes islands in the loops that keep their handshakes. Each gets the longest interval that the
 * rate of its surroundings hides, after Cheng and others, "DASS: Combining Dynamic and Static
 * Scheduling in High-Level Synthesis": an arm that is taken in one iteration of n has n of them.
 */
final class IslandSearch {
  /** Each cycle of an interval takes a flip-flop. */
  private static final int LONGEST_INTERVAL = 256;

  private final Trials trials;
  private final OperatorCosts costs;
  private final Wishes wishes;
  private final Function<Scope, Wishes.Wish> wishOf;
  private final IslandBuilder builder;
  private final Circuit circuit;
  private final Map<Scope, Double> visits;

  IslandSearch(
      Placer placer,
      Trials trials,
      OperatorCosts costs,
      Wishes wishes,
      Function<Scope, Wishes.Wish> wishOf,
      Predicate<Node> mayShare) {
    this.trials = trials;
    this.costs = costs;
    this.wishes = wishes;
    this.wishOf = wishOf;
    builder =
        new IslandBuilder(
            placer.model(), node -> mayShare.test(node) ? shared(node) : Optional.empty());
    circuit = placer.unbuffered().get();
    visits = placer.workload().visits(circuit);
  }

  /** Makes those that pragmas ask for, or else the others; and says whether there were any. */
  boolean run(boolean forced) {
    int before = trials.plan().islands().size();
    Set<Scope> outer = circuit.outerLoops();
    circuit
        .levels()
        .forEach(
            (level, nodes) -> {
              Wishes.Wish wish = wishOf.apply(level);
              if (level.kind() == Scope.Kind.LOOP
                  && !outer.contains(level)
                  && !trials.plan().levels().containsKey(level.id())
                  && !wish.isForbidden()
                  && wish.isForced() == forced) {
                wishes.refuse(wish, "an island needs two pipelined operators that feed each other");
                Clusters.of(nodes).forEach(cluster -> fuse(cluster, wish));
              }
            });
    return trials.plan().islands().size() > before;
  }

  private void fuse(Cluster cluster, Wishes.Wish wish) {
    List<Integer> members = cluster.members().stream().map(Node::id).toList();
    int interval = (int) Math.min(wish.number("ii"), LONGEST_INTERVAL);
    boolean isLast = interval > 0;
    interval = isLast ? interval : hiddenInterval(cluster);
    while (true) {
      Unit.Island island = builder.build(cluster, interval);
      isLast |= interval == 1 || island.interval() > interval;
      var plan = trials.plan().with(new ControlPlan.Fusion(members, island));
      if (trials.accepts(plan, isLast && wish.isForced())) {
        wishes.grant(wish);
        return;
      } else if (isLast) {
        return;
      }
      interval = (interval + 1) / 2;
    }
  }

  private int hiddenInterval(Cluster cluster) {
    Scope level = cluster.scope().level();
    Placer.Trial placed = trials.placed();
    long own =
        requireNonNull(placed.plans().get(placed.circuit().scopes().get(level.id()))).interval();
    double runs = requireNonNull(visits.get(cluster.scope()));
    double hidden =
        runs == 0 ? LONGEST_INTERVAL : (double) own * requireNonNull(visits.get(level)) / runs;
    // Visits of an arm come in bursts, so its island is no slower than sharing needs.
    long most = cluster.scope().equals(level) ? own : builder.fullSharing(cluster);
    return (int) Math.max(1, Math.min(Math.min(most, LONGEST_INTERVAL), (long) hidden));
  }

  private Optional<Unit.Operator> shared(Node node) {
    var own = (Unit.Operator) node.unit();
    if (!Binder.isLarge(own.computation().opcode()) || own.stages() == 0) {
      return Optional.empty();
    }
    Computation general = Unit.Shared.general(own.computation());
    int stages = Math.max(1, costs.stages(general));
    // An operation by a constant may be so much smaller that it should keep its own operator.
    return 2 * costs.area(own.computation(), own.stages()) > costs.area(general, stages)
        ? Optional.of(new Unit.Operator(general, stages, Unit.Intake.EVERY_CYCLE))
        : Optional.empty();
  }
}
