package lidc.ir.tune.loops;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.LoopSource;
import lidc.ir.opt.UnrollLoops;
import lidc.ir.region.Region;
import lidc.ir.source.Pragma;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;
import org.jspecify.annotations.Nullable;

/**
 * Unrolls the loops of a kernel, wholly or by a factor: where a pragma asks, and where {@link
 * UnrollChoice} finds a saving that matters to the function. Outer loops come first, since the
 * trips of inner ones may then be constants.
 */
public final class Unroll implements TuningPass {
  /** The operations that pragmas may add to a function. */
  private static final long MOST_ASKED = 50_000;

  /** The least share of a function's cycles that is worth any area. */
  private static final double LEAST_SHARE = 0.02;

  private static final double LEAST_CYCLES = 16;

  @Override
  public String name() {
    return "unroll";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    var decisions = new Decisions();
    boolean isChanged = false;
    while (new Sweep(new Round(function), tuning, decisions).run()) {
      isChanged = true;
    }
    return isChanged;
  }

  /** What outlasts a sweep. All copies of one statement share a decision. */
  private static final class Decisions {
    /** Unrolled by a factor, and so finished. */
    final Set<LoopSource> widened = new HashSet<>();

    /** Paid for with the nest around them. */
    final Set<LoopSource> granted = new HashSet<>();

    final Set<LoopSource> explained = new HashSet<>();
    long asked;
  }

  private static final class Sweep {
    private final Round round;
    private final Tuning tuning;
    private final Decisions decisions;
    private final Set<LoopSource> widened;
    private final Set<LoopSource> granted;
    private final Pace pace;
    private final UnrollChoice choice;
    private final double cycles;

    Sweep(Round round, Tuning tuning, Decisions decisions) {
      this.round = round;
      this.tuning = tuning;
      this.decisions = decisions;
      widened = Set.copyOf(decisions.widened);
      granted = Set.copyOf(decisions.granted);
      decisions.granted.clear();
      pace = new Pace(tuning, round);
      choice = new UnrollChoice(round, pace);
      cycles = pace.cycles(round.body());
    }

    boolean run() {
      return round.finish(rewrite(round.body(), null, 1));
    }

    private Region rewrite(Region region, Region.@Nullable Loop outer, double runs) {
      var steps = new ArrayList<Region.Step>();
      for (Region.Step step : region.steps()) {
        if (!(step instanceof Region.Loop loop)) {
          steps.add(round.within(step, arm -> rewrite(arm, outer, runs)));
        } else if (widened.contains(loop.source()) || !unroll(loop, outer, runs, steps)) {
          steps.add(round.within(loop, body -> rewrite(body, loop, runs * pace.trips(loop))));
        }
      }
      return new Region(steps);
    }

    private boolean unroll(
        Region.Loop loop, Region.@Nullable Loop outer, double runs, List<Region.Step> steps) {
      Wishes.Wish wish = wish(loop);
      Pragma pragma = wish.pragma();
      if (pragma != null && UnrollLoops.forbids(pragma)) {
        tuning.wishes().grant(wish);
        return false;
      }
      if (pragma != null) {
        return obey(loop, wish, pragma.options().containsKey("factor"), steps);
      }
      long factor = 0;
      if (loop.trips() == 0
          || loop.trips() > UnrollChoice.MOST_COPIES
          || !granted.contains(loop.source())) {
        UnrollChoice.Offer offer = choice.of(loop, outer).orElse(null);
        if (offer == null
            || offer.saving() * runs < Math.max(LEAST_CYCLES, LEAST_SHARE * cycles)
            || !tuning.isWorth(offer.cost(), offer.saving() * runs / cycles)
            || !tuning.grant(
                wish,
                offer.cost(),
                loop.source().location(),
                describe(offer.factor(), loop) + ": " + offer.reason())) {
          return false;
        }
        factor = offer.factor();
      }
      if (factor == 0) {
        Steps.loops(loop).skip(1).forEach(inner -> decisions.granted.add(inner.source()));
        layOut(loop, loop.trips(), steps);
      } else {
        widen(loop, factor, steps);
      }
      return true;
    }

    private boolean obey(
        Region.Loop loop, Wishes.Wish wish, boolean hasFactor, List<Region.Step> steps) {
      long most = round.dependences().subscripts().mostTrips(loop);
      long copies = hasFactor ? Math.min(wish.number("factor"), most) : most;
      long size = Steps.all(loop).count();
      if (copies == 0 || copies > (MOST_ASKED - decisions.asked) / size) {
        tuning
            .wishes()
            .refuse(
                wish,
                copies == 0
                    ? "its factor must be a positive integer"
                    : hasFactor || loop.trips() > 0
                        ? "the copies would pass " + MOST_ASKED + " operations"
                        : "the loop's trips have no small constant bound; give 'factor=N'");
        return false;
      }
      decisions.asked += copies * size;
      if (decisions.explained.add(loop.source())) {
        tuning.wishes().grant(wish);
        tuning.remark(
            loop.source().location(),
            describe(copies == most ? 0 : copies, loop) + ", as the pragma asks");
      }
      if (copies == most) {
        layOut(loop, most, steps);
      } else {
        widen(loop, copies, steps);
      }
      return true;
    }

    private Wishes.Wish wish(Region.Loop loop) {
      return tuning.wishes().of(Mechanism.UNROLL, loop.source());
    }

    private static String describe(long factor, Region.Loop loop) {
      return factor > 0
          ? "loop is unrolled by " + factor
          : loop.trips() > 0
              ? "loop is unrolled into its " + loop.trips() + " trips"
              : "loop is unrolled into as many trips as it can make";
    }

    private void layOut(Region.Loop loop, long trips, List<Region.Step> steps) {
      Unfolding unfolding = round.unfold(loop);
      unfolding.run(trips, loop.trips() > 0, steps);
      unfolding.finish(round::replace);
    }

    /** Constant trips that the factor does not divide come first, so the last copy's test holds. */
    private void widen(Region.Loop loop, long factor, List<Region.Step> steps) {
      decisions.widened.add(loop.source());
      Unfolding unfolding = round.unfold(loop);
      unfolding.run(loop.trips() % factor, true, steps);
      List<Region.Carried> heads = unfolding.open();
      var body = new ArrayList<Region.Step>();
      unfolding.run(factor, loop.trips() > 0, body);
      steps.add(unfolding.repeating(unfolding.close(heads), body));
      unfolding.finish(round::replace);
    }
  }
}
