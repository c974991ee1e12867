package lidc.analysis.control;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import lidc.analysis.place.Allocation;
import lidc.analysis.place.Placer;
import lidc.ir.handshake.Circuit;

/**
 * Keeps the best plan so far, and takes a change to it only if the predicted cycles stay within a
 * limit.
 */
final class Trials {
  /** The work on trials, in nodes placed; what is untried by then stays as it is. */
  private static final long MOST_WORK = 250_000;

  private final Placer elastic;
  private final Allocation allocation;
  private final double limit;
  private ControlPlan plan = ControlPlan.ELASTIC;
  private Placer.Trial placed;
  private double lastLoss;
  private long work;

  /** {@code loss} is the share by which the cycles may grow. */
  Trials(Placer elastic, Allocation allocation, double loss) {
    this.elastic = elastic;
    this.allocation = allocation;
    placed = elastic.place(allocation);
    limit = placed.cycles() * (1 + loss) + 1;
  }

  /** Goes back to an earlier plan. */
  void restore(ControlPlan earlier, Placer.Trial itsCircuit) {
    plan = earlier;
    placed = itsCircuit;
  }

  ControlPlan plan() {
    return plan;
  }

  /** The circuit of the plan. */
  Placer.Trial placed() {
    return placed;
  }

  /** The share by which the last trial took longer than the plan before it. */
  double lastLoss() {
    return lastLoss;
  }

  boolean accepts(ControlPlan changed, boolean atAnyCost) {
    return takes(changed, atAnyCost ? Double.POSITIVE_INFINITY : Math.max(limit, placed.cycles()));
  }

  /** Takes a change only if it saves cycles. */
  boolean gains(ControlPlan changed) {
    return takes(changed, placed.cycles() - 1);
  }

  private boolean takes(ControlPlan changed, double mostCycles) {
    lastLoss = Double.NaN;
    Optional<Circuit> circuit =
        work > MOST_WORK && Double.isFinite(mostCycles)
            ? Optional.empty()
            : changed.applyTo(elastic.unbuffered().get());
    if (circuit.isEmpty()) {
      return false;
    }
    Placer.Trial trial = elastic.of(circuit::orElseThrow).place(allocation);
    work += trial.circuit().nodes().size();
    lastLoss = trial.cycles() / placed.cycles() - 1;
    if (trial.cycles() > mostCycles) {
      return false;
    }
    plan = changed;
    placed = trial;
    return true;
  }

  /**
   * Takes as many changes as it can, by halving. The cheapest should come first.
   *
   * @param verdict gets each change, and whether it was taken
   */
  <T> void takeMost(
      List<T> changes,
      BiFunction<ControlPlan, List<T>, ControlPlan> apply,
      boolean atAnyCost,
      BiConsumer<T, Boolean> verdict) {
    if (changes.isEmpty()) {
      return;
    }
    boolean isTaken = accepts(apply.apply(plan, changes), atAnyCost);
    if (changes.size() > 1) {
      lastLoss = Double.NaN;
    }
    if (isTaken || changes.size() == 1) {
      changes.forEach(change -> verdict.accept(change, isTaken));
    } else {
      takeMost(changes.subList(0, changes.size() / 2), apply, atAnyCost, verdict);
      takeMost(changes.subList(changes.size() / 2, changes.size()), apply, atAnyCost, verdict);
    }
  }
}
