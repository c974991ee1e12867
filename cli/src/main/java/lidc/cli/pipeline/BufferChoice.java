package lidc.cli.pipeline;

import java.util.List;
import java.util.OptionalLong;
import lidc.analysis.choice.Workload;
import lidc.analysis.place.Allocation;
import lidc.analysis.place.Phases;
import lidc.analysis.place.Placer;
import lidc.analysis.place.SlackMatching;
import lidc.analysis.place.SlotBudget;
import lidc.analysis.rate.LoopRate;
import lidc.analysis.rate.LoopRates;
import lidc.ir.handshake.Circuit;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** Chooses the allocation of buffers that a goal asks for. */
public final class BufferChoice {
  private final Placer placer;
  private final BufferGoal goal;
  private final Location top;
  private final Allocation fastest;
  private @Nullable List<SlotBudget.Choice> frontier;

  /** Slots beyond those of the plain placement are spent only on evidence. */
  BufferChoice(Placer placer, BufferGoal goal, Location top, boolean hasProfile) {
    this.placer = placer;
    this.goal = goal;
    this.top = top;
    fastest = hasProfile ? SlackMatching.of(placer, Allocation.PLAIN) : Allocation.PLAIN;
  }

  public Workload workload() {
    return placer.workload();
  }

  Placer placer() {
    return placer;
  }

  Circuit unbuffered() {
    return placer.unbuffered().get();
  }

  Allocation chosen() {
    Long budget = goal.budget();
    if (goal.phase() > 0) {
      List<Phases.Phase> phases = phases().phases();
      if (goal.phase() > phases.size()) {
        throw unmet("there is no phase " + goal.phase() + "; this function has " + phases.size());
      }
      return phases.get(goal.phase() - 1).choice().allocation();
    }
    if (goal.throughput() != null) {
      return forThroughput();
    }
    if (goal.fewest()) {
      return within(
              budget == null ? Long.MAX_VALUE : budget,
              frontier(fastest.trimmed(goal.trim(), BigFraction.ONE)))
          .allocation();
    }
    return budget == null || placer.place(fastest).slots() <= budget
        ? fastest
        : within(budget, frontier()).allocation();
  }

  /** Each step from the fewest slots to the best rate. */
  List<SlotBudget.Choice> frontier() {
    if (frontier == null) {
      frontier = frontier(fastest);
    }
    return frontier;
  }

  private List<SlotBudget.Choice> frontier(Allocation best) {
    return SlotBudget.frontier(placer, best, goal.trim());
  }

  public Phases phases() {
    Long budget = goal.budget();
    if (budget != null) {
      within(budget, frontier());
    }
    if (Phases.nests(placer.unbuffered().get()).isEmpty()) {
      throw unmet("this function has no loop, and so no phases");
    }
    return Phases.of(
        placer,
        frontier(),
        goal.trim(),
        budget == null ? OptionalLong.empty() : OptionalLong.of(budget));
  }

  private Allocation forThroughput() {
    Placer.Trial plain = placer.place(Allocation.PLAIN);
    BigFraction best =
        LoopRates.slowest(LoopRates.of(plain.circuit(), plain.plans()))
            .map(LoopRate::interval)
            .orElse(BigFraction.ONE);
    BigFraction period = goal.period(best);
    if (period != null && period.compareTo(best) < 0) {
      throw unmet(
          "no buffers give a throughput of "
              + fraction(period.reciprocal())
              + "; the best is "
              + fraction(best.reciprocal()));
    }
    if (period == null) {
      return frontier().get(0).allocation();
    }
    // Slow arms and shared ports add to the interval that a loop is sized for.
    for (BigFraction tried = period;
        tried.compareTo(BigFraction.ONE) >= 0;
        tried = new BigFraction(tried.longValue() / 2)) {
      Placer.Trial trial = placer.place(SlotBudget.forInterval(placer, tried, goal.trim()));
      if (LoopRates.slowest(LoopRates.of(trial.circuit(), trial.plans())).stream()
          .allMatch(rate -> rate.interval().compareTo(period) <= 0)) {
        return trial.allocation();
      }
    }
    return Allocation.PLAIN;
  }

  private SlotBudget.Choice within(long budget, List<SlotBudget.Choice> choices) {
    return SlotBudget.within(budget, choices)
        .orElseThrow(
            () ->
                unmet(
                    "--buffer-budget "
                        + budget
                        + " is too small; the least that works is "
                        + choices.get(0).slots()));
  }

  private static String fraction(BigFraction value) {
    return value.toString().replace(" ", "");
  }

  private CheckFailedException unmet(String message) {
    return new CheckFailedException(Diagnostic.error(top, message));
  }
}
