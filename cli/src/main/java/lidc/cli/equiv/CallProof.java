package lidc.cli.equiv;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.cli.cosim.Prover;
import lidc.cli.equiv.Miter.Phase;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import org.jspecify.annotations.Nullable;

/**
 * A proof by induction over calls, for two circuits whose calls have a greatest length. From
 * power-up, and from any state that has one of the {@link Invariants}, both circuits must reach
 * another such state within that length, and not differ on the way. If all calls take equally long,
 * that is a check of combinational logic.
 */
final class CallProof {
  private static final int PROBES = 24;
  private static final int LONGEST_HISTORY = 15;
  private static final int LONGEST_CALL = 5000;

  private final MiterRun run;
  private final Guesses guesses;
  private final RandomRuns runs;
  private final Instant deadline;
  private final Prover prover;
  private long length;
  private long[] suspect = {};

  /**
   * Registers that load in every cycle may lie before a result. That the result stays then follows
   * only from its having stayed for so many cycles, which the step of a call must cover too.
   */
  private int history;

  CallProof(MiterRun run, Guesses guesses, RandomRuns runs, Instant deadline) {
    this.run = run;
    this.guesses = guesses;
    this.runs = runs;
    this.deadline = deadline;
    prover = new Prover(deadline);
  }

  /** How it was proven. A failure says nothing, as the states tried may be out of reach. */
  Optional<String> attempt() {
    boolean isPowerUpProven = false;
    int generation = guesses.generation();
    while (guesses.longestCall() > 0) {
      length = Math.max(length, guesses.longestCall());
      if (length > LONGEST_CALL || Instant.now().isAfter(deadline)) {
        break;
      } else if (generation != guesses.generation()) {
        generation = guesses.generation();
        isPowerUpProven = false;
        guesses.invariants.all().forEach(Invariant::doubt);
      }
      // Probes come first, and a whole call last, as it costs most.
      Optional<Invariant> open =
          guesses.invariants.all().stream()
              .filter(invariant -> invariant.standing() != Invariant.Standing.PROVEN)
              .min(
                  Comparator.comparing(Invariant::standing)
                      .thenComparing(invariant -> invariant.phase == Phase.STARTING));
      if (open.isPresent() && open.get().standing() == Invariant.Standing.GUESSED) {
        probe(open.get());
        continue;
      } else if (open.isEmpty() && isPowerUpProven) {
        return Optional.of(method());
      }
      Invariant from = isPowerUpProven ? open.orElseThrow() : null;
      Outcome outcome = step(from);
      if (outcome == Outcome.FAILED) {
        break;
      } else if (outcome == Outcome.PROVEN && from != null) {
        from.advance();
      }
      isPowerUpProven |= outcome == Outcome.PROVEN;
    }
    return Optional.empty();
  }

  /** The last state from which a call has failed, which may show a difference; or none. */
  long[] suspect() {
    return suspect;
  }

  private enum Outcome {
    PROVEN,
    CORRECTED,
    FAILED
  }

  private String method() {
    return (guesses.hasFixedLatency() && length == guesses.longestCall()
            ? "by a combinational check of one call, whose latency is fixed"
            : "by a check of one call, which takes at most " + (length + 1) + " cycles")
        + ", and induction over calls";
  }

  private void probe(Invariant from) {
    from.advance();
    for (int i = 0; i < PROBES && length <= LONGEST_CALL; i++) {
      if (runs.probe(from, length) && from.phase == Phase.STARTING) {
        length += run.finishCall(LONGEST_CALL);
      }
    }
  }

  /** From power-up if there is no invariant. */
  private Outcome step(@Nullable Invariant from) {
    Phase phase = from == null ? Phase.RESTING : from.phase;
    int cycles =
        phase == Phase.RESTING ? 1 : history + (phase == Phase.STARTING ? (int) length : 1);
    Problem problem =
        from == null
            ? Problem.fromPowerUp(run.miter, guesses.twins)
            : new Problem(run.miter, guesses.twins, from.origins(), false);
    NetModule module = claim(problem, from, cycles);
    Prover.Answer answer = prover.unrolled(module, cycles + 1);
    if (!(answer instanceof Prover.Refuted refuted)) {
      return answer instanceof Prover.Holds ? Outcome.PROVEN : Outcome.FAILED;
    }
    Stimulus stimulus = problem.stimulus(refuted.cycles());
    suspect = phase == Phase.STARTING ? stimulus.state : suspect;
    if (guesses.learnFrom(run, stimulus)) {
      for (int i = 0; from != null && i < PROBES; i++) {
        runs.vary(from, stimulus);
      }
      return Outcome.CORRECTED;
    }
    run.replay(stimulus, () -> {});
    if (phase != Phase.ANSWERED && !run.differs() && run.phase().isPresent()) {
      return Outcome.FAILED;
    } else if (phase == Phase.STARTING && !run.differs()) {
      long more = run.finishCall(LONGEST_CALL);
      length = more == 0 ? LONGEST_CALL + 1 : Math.max(length + more, length * 3 / 2);
    } else if (phase == Phase.ANSWERED && history < LONGEST_HISTORY) {
      history = 4 * history + 3;
      guesses.invariants.all().forEach(Invariant::doubt);
    } else {
      return Outcome.FAILED;
    }
    return Outcome.CORRECTED;
  }

  private NetModule claim(Problem problem, @Nullable Invariant from, int cycles) {
    ModuleBuilder m = problem.m;
    Transition cycle = problem.cycle;
    Wire differs = cycle.output(Miter.DIFFERS);
    var known = new ArrayList<Wire>();
    Wire isAssumed = m.bit(true);
    for (Invariant invariant : guesses.invariants.all()) {
      Wire holds = cycle.output(invariant.phase.name()).and(invariant.holds(m, problem.state));
      known.add(holds);
      isAssumed = invariant.equals(from) ? holds.and(differs.not()) : isAssumed;
    }
    Wire isAnswered = cycle.output(Phase.ANSWERED.name());
    Wire isInPhase =
        m.anyOf(Stream.of(Phase.values()).map(phase -> cycle.output(phase.name())).toList())
            .and(problem.isFirst.not());
    Wire isLast = problem.hasHeldFor(m.bit(true), cycles);
    Wire mayGoOn =
        isInPhase.not().or(isAnswered.and(problem.hasHeldFor(isAnswered, history).not()));
    Register goesOn = m.register("goes_on", 1);
    Wire isChecked = problem.isFirst.mux(isAssumed, goesOn);
    if (from != null && from.phase == Phase.ANSWERED) {
      isChecked = isChecked.and(isLast.or(isAnswered.and(differs.not())));
      mayGoOn = isLast.and(isInPhase).not();
    }
    goesOn.next(isChecked.and(mayGoOn));
    Wire isAstray = isInPhase.and(m.anyOf(known).not()).or(isLast.and(mayGoOn));
    return problem.failingOn(isChecked.and(differs.or(guesses.areWrong(cycle)).or(isAstray)));
  }
}
