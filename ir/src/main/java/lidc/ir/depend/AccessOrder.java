package lidc.ir.depend;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.opt.Cost;
import lidc.ir.region.Places;
import lidc.ir.region.Region;

/**
 * The fewest waits that keep all three hazards among the accesses of one memory in one region, and
 * that keep its writes from meeting at their port.
 *
 * @param first the accesses that wait for no other in their iteration, and so for what came before
 * @param last the accesses whose end no other implies
 * @param competing whether some writes are left to an arbiter
 */
public record AccessOrder(
    Region region,
    List<Instruction> accesses,
    List<Wait> waits,
    List<Instruction> first,
    List<Instruction> last,
    boolean competing) {
  /**
   * Orders some accesses, which are in program order.
   *
   * @param region the function's body, or that of the outermost loop that counts
   * @param givesCredit whether a loop may use a distance above 1
   */
  public static AccessOrder of(
      Dependences dependences,
      Region region,
      List<Instruction> accesses,
      Predicate<Region.Loop> givesCredit) {
    return new Search(dependences, region, accesses, givesCredit).order();
  }

  private static final class Search {
    private final Dependences dependences;
    private final Places places;
    private final Region region;
    private final List<Instruction> accesses;
    private final Distances distances;
    private final int outermost;
    private final List<Wait> waits = new ArrayList<>();

    /** Waits that the flow of data enforces already. */
    private final List<Wait> free = new ArrayList<>();

    private boolean competing;

    Search(
        Dependences dependences,
        Region region,
        List<Instruction> accesses,
        Predicate<Region.Loop> givesCredit) {
      this.dependences = dependences;
      this.places = dependences.places();
      this.region = region;
      this.accesses = accesses;
      distances = new Distances(dependences, givesCredit);
      outermost = Math.max(0, places.of(region).loops().size() - 1);
    }

    AccessOrder order() {
      for (int i = 0; i < accesses.size(); i++) {
        Instruction earlier = accesses.get(i);
        TokenOrder flow = earlier.opcode() == Opcode.READ ? new TokenOrder(places, earlier) : null;
        for (Instruction later : accesses.subList(i + 1, accesses.size())) {
          addPair(earlier, later, flow != null && flow.precedes(later));
        }
      }
      // What implies a wait that goes must stay, or be implied in turn.
      var needed = new ArrayList<>(waits);
      waits.forEach(wait -> needed.removeIf(same -> same.equals(wait) && isImplied(wait, needed)));
      List<Wait> inOneRun =
          Stream.concat(waits.stream(), free.stream())
              .filter(wait -> wait.distance() == 0)
              .toList();
      return new AccessOrder(
          region,
          accesses,
          needed,
          accesses.stream()
              .filter(
                  access ->
                      inOneRun.stream()
                          .noneMatch(
                              wait ->
                                  wait.after().equals(access)
                                      && alwaysRuns(wait.level(), wait.before())))
              .toList(),
          accesses.stream()
              .filter(
                  access ->
                      inOneRun.stream()
                          .noneMatch(
                              wait ->
                                  wait.before().equals(access)
                                      && alwaysRuns(wait.level(), wait.after())))
              .toList(),
          competing);
    }

    private void addPair(Instruction earlier, Instruction later, boolean flows) {
      var inOneRun =
          new Wait(earlier, later, places.of(earlier).commonWith(places.of(later)).region(), 0);
      long writes =
          Stream.of(earlier, later).filter(access -> access.opcode() == Opcode.WRITE).count();
      if (flows) {
        free.add(inOneRun);
      }
      if (writes == 0) {
        return;
      }
      boolean exclusive = places.of(earlier).excludes(places.of(later));
      boolean takeTurns =
          writes == 2
              && !(exclusive ? mayPassEachOther(earlier, later) : mayRunSideBySide(earlier, later));
      competing |= writes == 2 && !takeTurns;
      if (!flows
          && !exclusive
          && (takeTurns
              || (!dependences.mayIgnore(earlier, later)
                  && dependences.mayMeetInOneIteration(earlier, later)))) {
        waits.add(inOneRun);
      } else if (!flows) {
        waits.addAll(carried(earlier, later, takeTurns));
      }
      waits.addAll(carried(later, earlier, takeTurns));
    }

    /** Two loops that write different words, and leave the port idle at times, may share it. */
    private boolean mayRunSideBySide(Instruction one, Instruction other) {
      int common = dependences.commonLoops(one, other).size();
      return Stream.of(one, other)
              .map(write -> places.of(write).loops())
              .allMatch(
                  loops ->
                      loops.size() > common
                          && loops.get(common).body().operations().anyMatch(Cost::isSlow))
          && !dependences.mayMeetInOneIteration(one, other);
    }

    /** A write in a fast arm should not queue behind one that ends a slow arm. */
    private boolean mayPassEachOther(Instruction one, Instruction other) {
      return Stream.of(one, other)
              .anyMatch(write -> places.of(write).region().operations().anyMatch(Cost::isSlow))
          && Stream.concat(carried(one, other, false).stream(), carried(other, one, false).stream())
              .allMatch(wait -> wait.distance() > 1)
          && dependences.commonLoops(one, other).size() > outermost;
    }

    private List<Wait> carried(Instruction before, Instruction after, boolean always) {
      List<Region.Loop> loops = dependences.commonLoops(before, after);
      if (!always || loops.size() <= outermost) {
        return distances.between(before, after, outermost);
      }
      return List.of(new Wait(before, after, loops.get(loops.size() - 1).body(), 1));
    }

    private boolean isImplied(Wait wait, List<Wait> others) {
      List<Wait> known =
          Stream.concat(others.stream().filter(other -> !other.equals(wait)), free.stream())
              .filter(other -> other.level().equals(wait.level()))
              .toList();
      // The run may leave a read with a second operand no more than one credit.
      int allowed =
          wait.after().opcode() == Opcode.READ && wait.after().operands().size() > 1
              ? Math.min(1, wait.distance())
              : wait.distance();
      var reached = new HashMap<Instruction, Integer>(Map.of(wait.before(), 0));
      var work = new ArrayDeque<>(List.of(wait.before()));
      while (!work.isEmpty()) {
        Instruction from = work.remove();
        for (Wait step : known) {
          int distance = requireNonNull(reached.get(from)) + step.distance();
          if (!step.before().equals(from) || distance > allowed) {
            continue;
          }
          if (step.after().equals(wait.after())) {
            return true;
          }
          if (alwaysRuns(wait.level(), step.after())
              && distance < reached.getOrDefault(step.after(), Integer.MAX_VALUE)) {
            reached.put(step.after(), distance);
            work.add(step.after());
          }
        }
      }
      return false;
    }

    private boolean alwaysRuns(Region level, Instruction access) {
      return places.of(level).alwaysRuns(places.of(access));
    }
  }
}
