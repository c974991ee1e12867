package lidc.analysis.choice;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongToDoubleFunction;
import java.util.function.ToLongBiFunction;
import lidc.analysis.rate.Search;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.Scope;
import lidc.ir.handshake.Unit;
import lidc.ir.profile.Trace;

/**
 * The cycles that a circuit takes for all calls of a workload, and where they go.
 *
 * @param isExact whether they follow from every outcome of a run, and not from counts
 */
public record Prediction(double cycles, boolean isExact, Stalls stalls) {
  /** How many firings of units a replay may take. */
  public enum Effort {
    /**
     * For comparing many placements. Counts do not say how conditionals fall in with each other, so
     * their outcomes drift, and no placement wins by a lucky match.
     */
    QUICK(300_000),
    THOROUGH(4_000_000);

    private final long firings;

    Effort(long firings) {
      this.firings = firings;
    }

    /** Whether a replay leaves out no iteration of a call. */
    public boolean replaysWhole(Circuit circuit, Workload workload) {
      return Prediction.firings(circuit, workload.visits(circuit)) <= (double) firings
          && workload.decisions().stream()
              .allMatch(loop -> loop.trips() <= (double) LARGEST_SAMPLE);
    }
  }

  private static final long LONGEST_EXACT_REPLAY = 40_000_000;
  private static final long LEAST_SAMPLE = 4;
  private static final long LARGEST_SAMPLE = 1 << 20;

  /** A short run is repeated, so that its outcomes drift far enough. */
  private static final long MOST_REPEATS = 8;

  /** An innermost loop is deep, so it takes more iterations to settle. */
  private static final long INNERMOST_FACTOR = 8;

  /** Even the shortest replay may take this many times the effort, and no more. */
  private static final long MOST_OVERRUN = 20;

  /**
   * Replays outcomes that are drawn from the workload's counts. A long loop runs for a sample of
   * its iterations, and the rest take as long as those.
   */
  public static Prediction of(Circuit circuit, Workload workload, Effort effort) {
    Set<Scope> outer = circuit.outerLoops();
    ToLongBiFunction<Workload.Decision, Long> longest =
        (loop, sample) ->
            outer.contains(circuit.scopes().get(loop.scope())) ? sample : INNERMOST_FACTOR * sample;
    LongToDoubleFunction work =
        sample ->
            (double) Math.min(sample, workload.calls())
                * firings(
                    circuit,
                    workload.visits(
                        circuit,
                        loop ->
                            Math.min(loop.trips(), (double) longest.applyAsLong(loop, sample))));
    long sample =
        Math.max(
            LEAST_SAMPLE,
            Search.least(
                    LEAST_SAMPLE,
                    tried ->
                        tried > LARGEST_SAMPLE
                            || work.applyAsDouble(tried) > (double) effort.firings)
                - 1);
    double bound =
        Utilisation.of(circuit, workload, List.of()).leastCycles() * (double) workload.calls();
    if (work.applyAsDouble(sample) > (double) (MOST_OVERRUN * effort.firings)) {
      return new Prediction(bound, false, new Stalls(Math.round(bound), List.of(), Map.of()));
    }
    boolean drifts =
        effort == Effort.QUICK
            && !workload.decisions().stream().allMatch(Workload.Decision::isLoop);
    long repeats =
        drifts
            ? (long) Math.min(MOST_REPEATS, (double) effort.firings / work.applyAsDouble(sample))
            : 1;
    long calls = Math.max(1, repeats) * Math.min(sample, workload.calls());
    Moment end =
        new Replay(
                circuit,
                workload,
                (decision, shortcut) ->
                    decision.isLoop()
                        ? Conditions.ofLoop(
                            decision.outcomes().ifTrue(),
                            longest.applyAsLong(decision, sample),
                            shortcut)
                        : Conditions.ofConditional(
                            decision.outcomes(),
                            drifts ? new SplittableRandom(decision.scope()) : null))
            .run(calls);
    // Iterations that are left out take no port from a loop that runs beside theirs.
    double cycles =
        Math.max(bound, (end.cycle() + 1.0) * (double) workload.calls() / (double) calls);
    return new Prediction(cycles, false, Stalls.along(end, cycles));
  }

  /** Replays a run that was counted in {@code workload}, unless it is too long. */
  public static Optional<Prediction> of(Circuit circuit, Workload workload, Trace trace) {
    if ((double) trace.calls() * firings(circuit, workload.visits(circuit))
        > LONGEST_EXACT_REPLAY) {
      return Optional.empty();
    }
    Moment end =
        new Replay(
                circuit,
                workload,
                (decision, shortcut) ->
                    Conditions.recorded(requireNonNull(trace.outcomes().get(decision.site()))))
            .run(trace.calls());
    return Optional.of(
        new Prediction(
            end.cycle() + 1.0,
            circuit.nodes().stream()
                .noneMatch(node -> node.unit() instanceof Unit.Extern call && !call.isExact()),
            Stalls.along(end, end.cycle() + 1.0)));
  }

  private static double firings(Circuit circuit, Map<Scope, Double> visits) {
    return circuit.nodes().stream()
        .mapToDouble(node -> requireNonNull(visits.get(node.scope())))
        .sum();
  }
}
