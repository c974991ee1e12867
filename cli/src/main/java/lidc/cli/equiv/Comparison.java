package lidc.cli.equiv;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import lidc.cli.cosim.Prover;
import lidc.cli.equiv.MiterRun.Wait;
import lidc.cli.equiv.Verdict.Kind;
import lidc.cli.system.SystemDesign;
import lidc.ir.netlist.MalformedNetlistException;
import lidc.ir.netlist.StateWord;
import lidc.ir.netlist.Wire;
import lidc.ir.ports.PortRoles;
import lidc.ir.ports.PortRoles.Channel;
import lidc.ir.source.Diagnostic;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether two designs give the same tokens, with the cheapest means first: random runs,
 * their structure, a proof of one call, and a proof of the whole wrapper. It reports a difference
 * only after the simulator has shown it.
 */
public final class Comparison {
  private static final int MOST_SLACK = 64;
  private static final int SLACK_GROWTH = 4;
  private static final long MOST_STATE_BITS = 100_000;
  private static final long MOST_RANDOM_CYCLES = 200_000;
  private static final int RANDOM_SHARE = 4;
  private static final int LEAST_CALLS = 4;
  private static final long SHORT_WAIT = 2_000;
  private static final long LONG_WAIT = 1_000_000;
  private static final long FEW_CALLS = 256;
  private static final int SPARE_LAG = 2;

  private static final String UNSIZED =
      "only the first elements of an unsized array are modelled; declare its size, or --assume";

  /** The wrapper itself has stopped two streams, and needs longer queues. */
  private static final Verdict TOO_TIGHT = Verdict.of(Kind.UNDECIDED, "the wrapper is too tight");

  private final Miter miter;
  private final MiterRun run;
  private final Guesses guesses;
  private final RandomRuns runs;
  private final Limits limits;

  private Comparison(Miter miter, Limits limits) {
    this.miter = miter;
    this.limits = limits;
    run = new MiterRun(miter);
    guesses = new Guesses(run, limits.skips());
    runs = new RandomRuns(run, guesses, limits.seed());
  }

  public static Verdict of(Side a, Side b, Limits limits) {
    Optional<Verdict> objection = Compatibility.objection(a, b);
    if (objection.isPresent()) {
      return objection.get();
    }
    if (limits.skips() && a.module().equals(b.module()) && a.memoryLatency() == b.memoryLatency()) {
      return theSame();
    }
    PortRoles roles = PortRoles.of(a.module());
    Verdict verdict = TOO_TIGHT;
    for (int slack = 1; verdict.equals(TOO_TIGHT); slack *= SLACK_GROWTH) {
      Miter miter;
      try {
        miter = new Miter(a, b, roles, slack, limits.assumptions());
      } catch (MalformedNetlistException e) {
        return Verdict.of(
                Kind.INCOMPATIBLE, "a valid waits for its ready, or ports do not fit together")
            .withNote(String.valueOf(e.getMessage()));
      }
      verdict = new Comparison(miter, limits).decide();
    }
    return verdict;
  }

  private static Verdict theSame() {
    return Verdict.of(Kind.PROVEN, "the two are the same circuit")
        .skipping(List.of("the whole design"));
  }

  private Verdict decide() {
    Verdict found = simulate();
    if (found != null) {
      return found;
    }
    SystemDesign first = miter.a.system();
    SystemDesign second = miter.b.system();
    if (first != null && second != null && limits.skips() && limits.wantsAnyProof()) {
      Optional<Verdict> composed = Composition.prove(first, second, limits);
      if (composed.isPresent()) {
        return composed.get();
      }
    }
    long bits = miter.state.stream().mapToLong(StateWord::width).sum();
    if (bits > MOST_STATE_BITS) {
      return undecided(
          "with their arrays the two have " + bits + " bits of state, too many to prove");
    }
    Problem problem = Problem.fromPowerUp(miter, guesses.twins);
    if (Transition.isNever(faultOf(problem, 0))) {
      return qualified(theSame());
    }
    boolean isByCalls = !miter.roles.hasStreams() && limits.wantsAnyProof();
    found = isByCalls ? proveCalls() : null;
    return found != null ? found : proveWhole();
  }

  private @Nullable Verdict proveCalls() {
    OptionalLong calls = Enumeration.size(miter);
    boolean isFirst =
        calls.isPresent() && (calls.getAsLong() <= FEW_CALLS || !guesses.hasFixedLatency());
    Verdict verdict = isFirst ? enumerate(calls.getAsLong()) : null;
    verdict = verdict == null ? induce() : verdict;
    return verdict == null && calls.isPresent() && !isFirst
        ? enumerate(calls.getAsLong())
        : verdict;
  }

  private @Nullable Verdict induce() {
    var proof = new CallProof(run, guesses, runs, limits.share(2));
    Optional<String> method = proof.attempt();
    return method.isPresent() ? proven(method.get()) : differenceIn(proof.suspect());
  }

  private @Nullable Verdict enumerate(long calls) {
    var enumeration = new Enumeration(miter, guesses.invariants.control, limits.share(2));
    return enumeration.proves()
        ? Verdict.of(Kind.PROVEN, "by making all " + calls + " calls, after any others")
        : differenceIn(enumeration.suspect());
  }

  /** Makes the call that a proof has stumbled over. */
  private @Nullable Verdict differenceIn(long[] suspect) {
    if (suspect.length == 0) {
      return null;
    }
    runs.repeatCall(suspect, Math.max(SHORT_WAIT, LEAST_CALLS * guesses.longestCall()));
    Verdict verdict = judge(SHORT_WAIT);
    return verdict != null && verdict.kind() == Kind.DIFFERENT ? verdict : null;
  }

  /** A difference that C leaves undefined would stop every proof, so it ends the comparison too. */
  private @Nullable Verdict simulate() {
    Instant end = limits.share(RANDOM_SHARE);
    long cycles = 0;
    Verdict undefined = null;
    for (int left = limits.runs(); left > 0 && Instant.now().isBefore(end); left--) {
      runs.next();
      Verdict verdict = judge(SHORT_WAIT);
      if (verdict != null && (verdict.kind() == Kind.DIFFERENT || verdict.equals(TOO_TIGHT))) {
        return verdict;
      }
      undefined = undefined == null && verdict != null && run.differs() ? verdict : undefined;
      cycles += run.stimulus().cycles.size();
      if (cycles > Math.max(MOST_RANDOM_CYCLES, LEAST_CALLS * guesses.longestCall())
          && (guesses.longestCall() > 0 || !miter.roles.hasCalls())) {
        break;
      }
    }
    return undefined;
  }

  /** Of the run as it stands, after waiting for a side that lags; null if nothing is wrong. */
  private @Nullable Verdict judge(long wait) {
    for (Channel channel : miter.roles.channels()) {
      String lag = channel.name() + Miter.LAGS;
      if (!run.differs() && run.isSet(lag)) {
        long limit = limits.patience() > 0 ? limits.patience() : wait;
        int before = run.stimulus().cycles.size();
        Wait end = run.await(lag, limit);
        if (end == Wait.OVER) {
          guesses.expectLag(run.stimulus().cycles.size() - before);
        } else if (end != Wait.DIFFERENT) {
          return ofSilence(channel, end, limit);
        }
      }
    }
    if (!run.differs()) {
      return null;
    }
    var witness = new Witness(run, run.stimulus());
    return unlessUndefined(witness, witness.difference());
  }

  private Verdict ofSilence(Channel channel, Wait end, long limit) {
    var witness = new Witness(run, run.stimulus());
    if (miter.roles.hasStreams()
        && miter.slack < MOST_SLACK
        && !Slack.staysSilent(witness, run, MOST_SLACK, limit)) {
      return TOO_TIGHT;
    }
    if (end == Wait.ENDLESS) {
      return unlessUndefined(witness, witness.lag(channel, "will never"));
    }
    String text = witness.lag(channel, "does not within " + limit + " more cycles");
    return limits.patience() > 0
        ? unlessUndefined(witness, text)
        : Verdict.shownBy(witness, Kind.UNDECIDED, text)
            .withNote("it is still at work; --assume bounds the inputs, and --patience the wait");
  }

  private static Verdict unlessUndefined(Witness witness, String text) {
    Optional<Diagnostic> stray = witness.stray();
    return stray.isEmpty()
        ? Verdict.shownBy(witness, Kind.DIFFERENT, text)
        : Verdict.shownBy(witness, Kind.UNDECIDED, text + ", but C leaves that call undefined")
            .withNote(stray.get().location() + ": " + stray.get().message())
            .withNote("--assume keeps an input within a range");
  }

  private Wire faultOf(Problem problem, long patience) {
    Transition cycle = problem.cycle;
    Wire willing = cycle.output(Miter.ALL_WILLING);
    Wire fault = cycle.output(Miter.DIFFERS).or(guesses.areWrong(cycle));
    for (String lag : miter.lags()) {
      fault = fault.or(problem.hasHeldFor(willing.and(cycle.output(lag)), patience));
    }
    return fault;
  }

  private Verdict proveWhole() {
    var prover = new Prover(limits.deadline());
    while (!limits.isOver()) {
      long patience = limits.patience() > 0 ? limits.patience() : guesses.longestLag() + SPARE_LAG;
      Problem problem = Problem.fromPowerUp(miter, guesses.twins);
      var module = problem.failingOn(faultOf(problem, patience));
      Prover.Answer answer =
          limits.depth() > 0 ? prover.upTo(module, limits.depth()) : prover.always(module);
      if (answer instanceof Prover.Open open) {
        return open.cycles() == 0
            ? undecided("time ran out; --timeout gives more")
            : bounded(open.cycles()).withNote("time ran out before a proof; --timeout gives more");
      } else if (answer instanceof Prover.Refuted refuted) {
        Verdict verdict = explain(problem.stimulus(refuted.cycles()), patience);
        if (verdict != null) {
          return verdict;
        }
      } else if (limits.depth() > 0) {
        return bounded(limits.depth());
      } else {
        return proven("for all states; neither waits over " + patience + " cycles for the other");
      }
    }
    return undecided("time ran out; --timeout gives more");
  }

  /** Null if the counterexample was only to a guess, which is then corrected. */
  private @Nullable Verdict explain(Stimulus stimulus, long patience) {
    boolean corrects = guesses.learnFrom(run, stimulus);
    run.replay(stimulus, () -> {});
    if (corrects && !run.differs()) {
      return null;
    } else if (!run.differs() && guesses.longestLag() <= patience) {
      throw new IllegalStateException("the prover's counterexample does not replay");
    } else if (!run.differs() && limits.patience() > 0) {
      Channel late =
          miter.roles.channels().stream()
              .filter(channel -> run.isSet(channel.name() + Miter.LAGS))
              .findFirst()
              .orElseThrow();
      return ofSilence(late, Wait.UNKNOWN, patience);
    }
    Verdict verdict = judge(LONG_WAIT);
    guesses.expectLag(2 * patience);
    return verdict;
  }

  private Verdict proven(String method) {
    return qualified(skipping(Verdict.of(Kind.PROVEN, method)));
  }

  private Verdict bounded(int cycles) {
    Verdict verdict = afterRandomRuns(skipping(Verdict.bounded(cycles)));
    return guesses.escapes() ? verdict.withNote(UNSIZED) : verdict;
  }

  private Verdict qualified(Verdict proof) {
    return guesses.escapes()
        ? Verdict.of(Kind.UNDECIDED, "no difference while each access stays inside the model")
            .withNote(UNSIZED)
        : proof;
  }

  private Verdict skipping(Verdict verdict) {
    return verdict.skipping(
        Regions.identical(miter, Problem.fromPowerUp(miter, guesses.twins).cycle));
  }

  private Verdict undecided(String reason) {
    return afterRandomRuns(Verdict.of(Kind.UNDECIDED, reason));
  }

  private Verdict afterRandomRuns(Verdict verdict) {
    return limits.runs() == 0 ? verdict : verdict.withNote("random runs showed no difference");
  }
}
