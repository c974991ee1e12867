package lidc.ir.depend;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.region.Places;
import lidc.ir.region.Region;

/** Finds the waits that keep one access behind the earlier iterations of another. */
public final class Distances {
  /** Each loop doubles the ways in which a distance can arise. */
  private static final int MOST_LOOPS_AS_ONE = 4;

  private final Dependences dependences;
  private final Predicate<Region.Loop> givesCredit;

  public Distances(Dependences dependences, Predicate<Region.Loop> givesCredit) {
    this.dependences = dependences;
    this.givesCredit = givesCredit;
  }

  /** The waits for the common loops from number {@code outermost} inward. */
  public List<Wait> between(Instruction before, Instruction after, int outermost) {
    List<Region.Loop> loops = dependences.commonLoops(before, after);
    var waits = new ArrayList<Wait>();
    int innermost = loops.size() - 1;
    if (dependences.mayIgnore(before, after)) {
      int outer = Math.max(outermost, loops.size() - after.leeway().loops());
      if (meetsLater(before, after, loops, outer, innermost)) {
        waits.add(new Wait(before, after, loops.get(innermost).body(), after.leeway().distance()));
      }
      innermost = outer - 1;
    }
    for (int inner = innermost; inner >= outermost; ) {
      Region.Loop loop = loops.get(inner);
      long granted = granted(before, after, loop);
      int outer = inner;
      while (granted == 1
          && outer > outermost
          && inner - outer + 1 < MOST_LOOPS_AS_ONE
          && runsEvenly(loops.get(outer), loops.get(outer - 1))
          && granted(before, after, loops.get(outer - 1)) == 1) {
        outer--;
      }
      int least = granted == Claim.NEVER ? 0 : least(before, after, loops, outer, inner);
      if (least > 0) {
        int distance =
            givesCredit.test(loop) ? (int) Math.max(least, Math.min(granted, Dependences.FAR)) : 1;
        waits.add(new Wait(before, after, loop.body(), distance));
        if (distance == 1) {
          break;
        }
      }
      inner = outer - 1;
    }
    return waits;
  }

  private boolean meetsLater(
      Instruction before, Instruction after, List<Region.Loop> loops, int outer, int inner) {
    return IntStream.rangeClosed(outer, inner)
        .anyMatch(
            level ->
                dependences.mayMeet(
                    before, after, Dependences.at(level, Shift.LATER, loops.size())));
  }

  /** The distance that the user claims. */
  private static long granted(Instruction before, Instruction after, Region.Loop loop) {
    return Claim.of(loop.source()).stream()
        .filter(claim -> claim.covers(before, after))
        .mapToLong(Claim::distance)
        .reduce(1, Math::max);
  }

  /** Whether each iteration of the outer loop is the same number of the inner one's. */
  private boolean runsEvenly(Region.Loop inner, Region.Loop outer) {
    Places places = dependences.places();
    return inner.trips() > 0 && places.of(outer.body()).alwaysRuns(places.of(inner.body()));
  }

  /** In iterations of the innermost of some loops that run as one; 0 if there is no dependence. */
  private int least(
      Instruction before, Instruction after, List<Region.Loop> loops, int outer, int inner) {
    if (!meetsLater(before, after, loops, outer, inner)) {
      return 0;
    }
    var shifts = new ArrayList<>(Dependences.at(inner, Shift.NONE, loops.size()));
    return IntStream.range(1, Dependences.FAR)
        .filter(
            distance ->
                meetsAt(
                    distance,
                    before,
                    after,
                    loops.subList(outer, inner + 1),
                    shifts.subList(outer, inner + 1),
                    shifts))
        .findFirst()
        .orElse(Dependences.FAR);
  }

  /**
   * Tries each way of writing a distance as shifts of the loops; {@code own} is a part of {@code
   * all}.
   */
  private boolean meetsAt(
      long distance,
      Instruction before,
      Instruction after,
      List<Region.Loop> loops,
      List<Shift> own,
      List<Shift> all) {
    int last = loops.size() - 1;
    if (last == 0) {
      own.set(0, Shift.of(distance));
      return dependences.mayMeet(before, after, all);
    }
    long trips = loops.get(last).trips();
    return LongStream.of(distance % trips, distance % trips - trips)
        .filter(shift -> shift > -trips)
        .anyMatch(
            shift -> {
              own.set(last, Shift.of(shift));
              return meetsAt(
                  (distance - shift) / trips,
                  before,
                  after,
                  loops.subList(0, last),
                  own.subList(0, last),
                  all);
            });
  }
}
