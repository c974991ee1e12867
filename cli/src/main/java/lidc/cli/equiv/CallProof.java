package lidc.cli.equiv;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.cli.cosim.Prover;
import lidc.cli.equiv.Miter.Phase;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import org.jspecify.annotations.Nullable;

/**
 * A proof by induction over calls, for two circuits whose calls have a greatest length. Each {@link
 * Phase} has an {@link Invariant}. From power-up, and from any state that has its phase's
 * invariant, both circuits must reach another such state within that length, and not differ on the
 * way. If all calls take equally long, that is a check of combinational logic.
 */
final class CallProof {
  private static final int MOST_CORRECTIONS = 24;
  private static final int LONGEST_CALL = 5000;

  private final MiterRun run;
  private final Guesses guesses;
  private final Prover prover;
  private int length;
  private boolean isFixed;

  CallProof(MiterRun run, Guesses guesses, Prover prover) {
    this.run = run;
    this.guesses = guesses;
    this.prover = prover;
    length = (int) Math.min(guesses.longestCall(), LONGEST_CALL + 1);
    isFixed = guesses.hasFixedLatency();
  }

  /** How it was proven. A failure says nothing, as the states tried may be out of reach. */
  Optional<String> attempt() {
    if (length == 0 || !Stream.of(Phase.values()).allMatch(p -> guesses.invariant(p).isSeen())) {
      return Optional.empty();
    }
    // The call is the costly step, so it waits until the others hold.
    var steps = new ArrayList<@Nullable Phase>(List.of(Phase.RESTING, Phase.ANSWERED, Phase.STARTING));
    steps.add(0, null);
    int corrections = 0;
    for (int step = 0; step < steps.size(); ) {
      if (length > LONGEST_CALL || corrections > MOST_CORRECTIONS) {
        return Optional.empty();
      }
      Phase from = steps.get(step);
      int cycles = from == Phase.STARTING ? length : 1;
      Problem problem =
          from == null
              ? Problem.fromPowerUp(run.miter, guesses.twins)
              : new Problem(run.miter, guesses.twins, guesses.invariant(from).origins(), false);
      NetModule module = claim(problem, from, cycles);
      Prover.Answer answer =
          from == Phase.STARTING ? prover.unrolled(module, cycles + 1) : prover.upTo(module, 2);
      if (answer instanceof Prover.Holds) {
        step++;
      } else if (answer instanceof Prover.Refuted refuted
          && corrects(problem.stimulus(refuted.cycles()), from)) {
        corrections++;
        step = 0;
      } else {
        return Optional.empty();
      }
    }
    return Optional.of(
        isFixed
            ? "by a combinational check of one call, whose latency is fixed, and induction over calls"
            : "by a check of one call, which takes at most "
                + (length + 1)
                + " cycles, and induction over calls");
  }

  private NetModule claim(Problem problem, @Nullable Phase from, int cycles) {
    ModuleBuilder m = problem.m;
    Transition cycle = problem.cycle;
    Wire differs = cycle.output(Miter.DIFFERS);
    var arrivals = new ArrayList<Wire>();
    var breaches = new ArrayList<Wire>();
    Wire isAssumed = m.bit(true);
    for (Phase phase : Phase.values()) {
      Wire isThere = cycle.output(phase.name());
      Wire holds = guesses.invariant(phase).holds(m, problem.state);
      arrivals.add(isThere);
      breaches.add(isThere.and(holds.not()));
      isAssumed = phase == from ? isThere.and(holds).and(differs.not()) : isAssumed;
    }
    Wire arrives = m.anyOf(arrivals).and(problem.isFirst.not());
    Register goesOn = m.register("goes_on", 1);
    Wire isChecked = problem.isFirst.mux(isAssumed, goesOn);
    goesOn.next(isChecked.and(arrives.not()));
    Wire isLate = problem.hasHeldFor(m.bit(true), cycles).and(arrives.not());
    return problem.failingOn(
        isChecked.and(
            m.anyOf(
                List.of(
                    differs,
                    guesses.areWrong(cycle),
                    isLate,
                    problem.isFirst.not().and(m.anyOf(breaches))))));
  }

  /** Learns from a counterexample, and says whether there was anything to learn. */
  private boolean corrects(Stimulus stimulus, @Nullable Phase from) {
    if (guesses.learnFrom(run, stimulus)) {
      return true;
    }
    run.replay(stimulus, () -> {});
    if (run.differs() || from != Phase.STARTING) {
      return false;
    }
    length *= 2;
    isFixed = false;
    return true;
  }
}
