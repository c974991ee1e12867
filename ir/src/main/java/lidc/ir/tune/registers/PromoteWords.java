package lidc.ir.tune.registers;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Dependences;
import lidc.ir.depend.Shift;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.source.Location;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;

/**
 * Keeps one word of an array in a variable through a run of steps in which nothing else may touch
 * it: it is read once before them, and written once after them if they write it. That promotes
 * accumulators, hoists invariant reads, forwards stores past loops and merges, and drops dead
 * stores.
 */
public final class PromoteWords implements TuningPass {
  /** How many accesses of other words a run may pass. */
  private static final int MOST_PASSED = 64;

  @Override
  public String name() {
    return "promote-words";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    Region body = Regions.of(function);
    var search = new Search(function, body, tuning);
    search.visit(body);
    return search.edits.apply();
  }

  /** A step, and all in it that may touch one memory. */
  private record Visit(Region.Step step, List<Instruction> accesses) {}

  private static final class Search {
    private final Function function;
    private final Tuning tuning;
    private final Dependences dependences;
    private final Places places;
    private final List<Memory> shared;
    private final Edits edits;

    Search(Function function, Region body, Tuning tuning) {
      this.function = function;
      this.tuning = tuning;
      dependences = new Dependences(function, body);
      places = dependences.places();
      shared = Accesses.sharedMemories(body);
      edits = new Edits(function, body);
    }

    /** Outer regions come first, so that a word stays in its variable as long as it can. */
    void visit(Region region) {
      var visits = new LinkedHashMap<Memory, List<Visit>>();
      for (Region.Step step : region.steps()) {
        Accesses.byMemory(new Region(List.of(step)), shared)
            .forEach(
                (memory, accesses) ->
                    visits
                        .computeIfAbsent(memory, unused -> new ArrayList<>())
                        .add(new Visit(step, accesses)));
      }
      Places.Place place = places.of(region);
      visits
          .values()
          .forEach(
              all ->
                  IntStream.range(0, all.size())
                      .forEach(i -> startRuns(place, all.subList(i, all.size()))));
      for (Region.Step step : region.steps()) {
        if (step instanceof Region.Conditional conditional) {
          visit(conditional.ifTrue());
          visit(conditional.ifFalse());
        } else if (step instanceof Region.Loop loop) {
          visit(loop.body());
        }
      }
    }

    /**
     * No run starts at a conditional, which would read the word where the program may not need it.
     */
    private void startRuns(Places.Place place, List<Visit> visits) {
      Visit first = visits.get(0);
      if (first.step() instanceof Region.Conditional) {
        return;
      }
      first.accesses().stream()
          .filter(access -> Accesses.isPlain(access) && !edits.isRemoved(access))
          .map(access -> access.operand(0))
          .filter(
              index ->
                  !(first.step() instanceof Region.Loop loop) || places.isInvariant(index, loop))
          .distinct()
          .toList()
          .forEach(index -> promote(place, run(place, visits, index)));
    }

    /**
     * The accesses at an index, step by step, up to the first step in which another may meet them.
     */
    private List<Visit> run(Places.Place place, List<Visit> visits, Value index) {
      Predicate<Instruction> isOwn =
          access ->
              Accesses.isPlain(access)
                  && access.operand(0).equals(index)
                  && !edits.isRemoved(access);
      List<Instruction> opening = visits.get(0).accesses().stream().filter(isOwn).toList();
      // What cannot meet an access that always runs cannot meet the word at all.
      Optional<Instruction> certain =
          opening.stream().filter(access -> place.alwaysRuns(places.of(access))).findFirst();
      List<Instruction> witnesses = certain.map(List::of).orElse(opening);
      var run = new ArrayList<Visit>();
      boolean written = false;
      int passed = 0;
      for (Visit visit : certain.isPresent() ? visits : visits.subList(0, 1)) {
        List<Instruction> own = visit.accesses().stream().filter(isOwn).toList();
        List<Instruction> others = visit.accesses().stream().filter(isOwn.negate()).toList();
        written |= own.stream().anyMatch(Accesses::isWrite);
        passed += others.size();
        boolean stale = written;
        if (passed > MOST_PASSED
            || others.stream().anyMatch(other -> disturbs(other, witnesses, stale, place))) {
          break;
        }
        if (!own.isEmpty()) {
          run.add(new Visit(visit.step(), own));
        }
      }
      return run;
    }

    private boolean disturbs(
        Instruction other, List<Instruction> witnesses, boolean stale, Places.Place place) {
      return !Accesses.isAccess(other)
          || other.isVolatile()
          || ((stale || Accesses.isWrite(other))
              && witnesses.stream()
                  .anyMatch(
                      own ->
                          dependences.mayMeet(
                              own,
                              other,
                              Dependences.at(
                                  place.loops().size(),
                                  Shift.ANY,
                                  dependences.commonLoops(own, other).size()))));
    }

    private void promote(Places.Place place, List<Visit> run) {
      List<Instruction> accesses =
          run.stream().flatMap(visit -> visit.accesses().stream()).toList();
      List<Instruction> writes = accesses.stream().filter(Accesses::isWrite).toList();
      Optional<Region.Loop> loop =
          accesses.stream()
              .flatMap(access -> places.of(access).loops().stream().skip(place.loops().size()))
              .findFirst();
      boolean savesRead = !accesses.stream().skip(1).allMatch(Accesses::isWrite);
      boolean savesWrite =
          writes.stream()
              .skip(1)
              .anyMatch(write -> !places.of(write).excludes(places.of(writes.get(0))));
      if (loop.isEmpty() && !savesRead && !savesWrite) {
        return;
      }
      Instruction first = accesses.get(0);
      String remark =
          "a word of '"
              + first.memory().name()
              + "' stays in a register "
              + (loop.isPresent() ? "through this loop" : "between its accesses");
      Location at = loop.map(around -> around.source().location()).orElse(first.location());
      if (tuning.grant(
          Accesses.wish(Mechanism.PROMOTE, accesses, places, function, tuning), 0, at, remark)) {
        Region.Step last =
            run.stream()
                .filter(visit -> visit.accesses().stream().anyMatch(Accesses::isWrite))
                .reduce(run.get(0), (earlier, later) -> later)
                .step();
        new HeldWord(accesses, edits)
            .hold(
                run.get(0).step(),
                last,
                writes.stream().anyMatch(write -> place.alwaysRuns(places.of(write))));
      }
    }
  }
}
