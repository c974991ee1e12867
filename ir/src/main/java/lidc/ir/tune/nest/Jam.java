package lidc.ir.tune.nest;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Dependences;
import lidc.ir.depend.Shift;
import lidc.ir.region.Region;

/**
 * A loop of which several iterations may run side by side: the loops inside it, and the
 * conditionals around those, go the same way in each, so the copies can share them.
 *
 * @param counters the values that the loop steps by a constant
 * @param test the steps that compute its condition from those
 * @param late its other carried values, which only the steps after its last inner loop use
 * @param shared what steers the inner loops, and is the same in each copy
 * @param results the values that are used after the loop
 */
record Jam(
    Region.Loop loop,
    List<Region.Carried> counters,
    List<Region.Step> test,
    List<Region.Carried> late,
    Set<Value> shared,
    List<Instruction> results) {
  /** Nothing if the loop has another form; memory is not looked at. */
  static Optional<Jam> of(Region.Loop loop, Survey survey) {
    List<Region.Step> steps = loop.body().steps();
    List<Region.Carried> counters = Steps.counters(loop);
    List<Region.Carried> late =
        loop.carried().stream().filter(value -> !counters.contains(value)).toList();
    Set<Value> usedEarly = Steps.used(steps.subList(0, lastRun(steps)));
    Set<Instruction> own = Steps.defined(List.of(loop));
    var steering = new ArrayList<Value>();
    var innerPhis = new HashSet<Value>();
    Steps.all(steps)
        .filter(Steps::holdsLoop)
        .forEach(
            step -> {
              if (step instanceof Region.Loop inner) {
                steering.add(inner.condition());
                inner.carried().forEach(value -> innerPhis.add(value.phi()));
              } else {
                steering.add(((Region.Conditional) step).condition());
              }
            });
    Set<Value> shared = Steps.slice(steering, own);
    boolean isUniform =
        own.stream()
            .filter(shared::contains)
            .allMatch(value -> innerPhis.contains(value) || value.opcode().isPure());
    return Steps.exitTest(loop)
        .filter(
            test ->
                isUniform
                    && !counters.isEmpty()
                    && late.stream().noneMatch(value -> usedEarly.contains(value.phi())))
        .map(test -> new Jam(loop, counters, test, late, shared, survey.resultsOf(loop)));
  }

  /** Where the steps start that follow the last inner loop. */
  static int lastRun(List<Region.Step> steps) {
    return IntStream.range(0, steps.size())
            .filter(i -> Steps.holdsLoop(steps.get(i)))
            .max()
            .orElse(-1)
        + 1;
  }

  /**
   * A memory on which a later copy may overtake an earlier one.
   *
   * @param isExact false to count every dependence between copies, as if the inner loops were
   *     reordered too
   */
  Optional<Memory> obstacle(int factor, boolean isExact, Dependences dependences) {
    var runs = new LinkedHashMap<Instruction, Integer>();
    number(loop.body(), runs);
    int level = dependences.places().of(loop.body()).loops().size() - 1;
    for (Instruction first : runs.keySet()) {
      for (Instruction second : runs.keySet()) {
        if (!Survey.conflict(first, second)) {
          continue;
        }
        int loops = dependences.commonLoops(first, second).size();
        var orders = new ArrayList<List<Shift>>();
        IntStream.range(level + 1, loops)
            .forEach(inner -> orders.add(Dependences.at(inner, Shift.EARLIER, loops)));
        if (!isExact || requireNonNull(runs.get(second)) < requireNonNull(runs.get(first))) {
          orders.add(Dependences.at(isExact ? loops : level, Shift.NONE, loops));
        }
        for (List<Shift> order : orders) {
          var shifts = new ArrayList<>(order);
          shifts.set(level, new Shift(1, factor - 1));
          if (dependences.mayMeet(first, second, shifts)) {
            return Optional.of(first.memory());
          }
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Gives one number to the accesses that each copy makes in one go, and a higher one to those
   * after.
   */
  private static void number(Region region, Map<Instruction, Integer> runs) {
    int run = runs.size();
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Loop inner) {
        number(inner.body(), runs);
        run = runs.size();
      } else if (step instanceof Region.Conditional conditional && Steps.holdsLoop(step)) {
        number(conditional.ifTrue(), runs);
        number(conditional.ifFalse(), runs);
        run = runs.size();
      } else {
        for (Instruction access : Steps.accesses(List.of(step))) {
          runs.put(access, run);
        }
      }
    }
  }

  /**
   * The instructions that differ from copy to copy, and that value numbering therefore cannot
   * share.
   */
  Set<Value> varying() {
    Set<Instruction> own = Steps.defined(List.of(loop));
    Set<Memory> written = Steps.written(loop);
    var varying = new LinkedHashSet<Value>();
    loop.carried().forEach(value -> varying.add(value.phi()));
    own.stream()
        .filter(
            step ->
                step.opcode() == Opcode.PHI
                    ? !shared.contains(step)
                    : !step.opcode().isPure() && written.contains(step.memory()))
        .forEach(varying::add);
    var work = new ArrayDeque<>(varying);
    while (!work.isEmpty()) {
      ((Instruction) work.remove())
          .users().stream()
              .filter(user -> own.contains(user) && varying.add(user))
              .forEach(work::add);
    }
    return varying;
  }
}
