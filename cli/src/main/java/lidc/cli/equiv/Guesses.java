package lidc.cli.equiv;

import java.util.ArrayList;
import java.util.Optional;
import lidc.cli.equiv.Miter.Phase;
import lidc.ir.netlist.Wire;

/**
 * What simulation suggests about a {@link Miter}. A proof leans on these guesses and proves them
 * too; a counterexample to one of them only corrects it.
 */
final class Guesses {
  /** So many cycles are looked at closely; later ones only now and then. */
  private static final long CLOSE_CYCLES = 3000;

  private static final int SAMPLE = 61;

  final Twins twins;
  final Invariants invariants;

  private final int[] lagNets;
  private final long[] lagging;
  private final int allWilling;
  private long cycles;
  private long phases;
  private long sinceStart;
  private long shortestCall = Long.MAX_VALUE;
  private long longestCall;
  private long longestLag;
  private int generation;
  private boolean escapes;
  private boolean wasStarting;

  Guesses(MiterRun run, boolean skips) {
    twins = new Twins(run.miter, skips);
    invariants = new Invariants(run);
    lagNets = run.miter.lags().stream().mapToInt(run.simulator::net).toArray();
    lagging = new long[lagNets.length];
    allWilling = run.simulator.net(Miter.ALL_WILLING);
  }

  /** It rises whenever a guess is corrected that every step of a proof leans on. */
  int generation() {
    return generation + (invariants.areTooMany() ? 1 : 0);
  }

  /** The cycles that the slower side has taken for a call, at most. */
  long longestCall() {
    return longestCall;
  }

  boolean hasFixedLatency() {
    return shortestCall == longestCall;
  }

  /** The most cycles in a row in which one side has waited for the other alone. */
  long longestLag() {
    return longestLag;
  }

  void expectLag(long more) {
    longestLag = Math.max(longestLag, more);
  }

  /** Whether an access has gone past the modelled part of an array. */
  boolean escapes() {
    return escapes;
  }

  /** Whether a cycle shows a guess to be wrong that every proof leans on. */
  Wire areWrong(Transition cycle) {
    return escapes ? cycle.twinsPart() : cycle.twinsPart().or(cycle.output(Miter.ESCAPES));
  }

  /**
   * Replays a counterexample and the edge after it, and says whether that has corrected a guess.
   */
  boolean learnFrom(MiterRun run, Stimulus stimulus) {
    var corrections = new ArrayList<Boolean>();
    run.replay(stimulus, () -> corrections.add(observe(run, true)));
    run.simulator.clock();
    boolean parts = twins.observe(run);
    generation += parts ? 1 : 0;
    return parts || corrections.contains(true);
  }

  /**
   * Looks at one cycle, and says whether that has corrected a guess.
   *
   * @param closely whether even the costly guesses must be checked
   */
  boolean observe(MiterRun run, boolean closely) {
    boolean corrects = !escapes && run.stimulus().resets && run.isSet(Miter.ESCAPES);
    escapes |= corrects;
    boolean isFirst = run.stimulus().cycles.size() == 1;
    boolean isWilling = run.simulator.peek(allWilling) != 0 && !isFirst;
    for (int i = 0; i < lagNets.length; i++) {
      lagging[i] = isWilling && run.simulator.peek(lagNets[i]) != 0 ? lagging[i] + 1 : 0;
      longestLag = Math.max(longestLag, lagging[i]);
    }
    if (closely || cycles++ < CLOSE_CYCLES || cycles % SAMPLE == 0) {
      corrects |= twins.observe(run);
    }
    generation += corrects ? 1 : 0;
    Optional<Phase> phase = run.phase();
    sinceStart = isFirst ? 0 : sinceStart + 1;
    if (phase.isPresent()) {
      if (sinceStart > 1 || (sinceStart == 1 && phase.get() == Phase.ANSWERED && wasStarting)) {
        shortestCall = Math.min(shortestCall, sinceStart);
        longestCall = Math.max(longestCall, sinceStart);
      }
      sinceStart = 0;
      wasStarting = phase.get() == Phase.STARTING;
      if (closely || phases++ < CLOSE_CYCLES || phases % SAMPLE == 0) {
        corrects |= invariants.observe(run, phase.get());
      }
    }
    return corrects;
  }
}
