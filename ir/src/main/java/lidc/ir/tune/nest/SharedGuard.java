package lidc.ir.tune.nest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;
import lidc.ir.structure.Replacements;

/**
 * A conditional in a loop whose true arm holds several inner loops, as loops with one bound have.
 * It must become two before the loop can be cut between them.
 *
 * @param cut how many steps of the arm reach to the end of its first loop
 * @param firstNest the loop as far as that
 */
record SharedGuard(Region.Loop loop, Region.Conditional guard, int cut, Nest firstNest) {
  static Optional<SharedGuard> of(Region.Loop loop, Region.Conditional guard) {
    List<Region.Step> arm = guard.ifTrue().steps();
    int[] holders =
        IntStream.range(0, arm.size()).filter(i -> Steps.holdsLoop(arm.get(i))).toArray();
    if (holders.length < 2
        || guard.ifFalse().steps().stream().anyMatch(Steps::holdsLoop)
        || Arrays.stream(holders)
            .mapToObj(arm::get)
            .anyMatch(
                step ->
                    Steps.all(List.of(step)).filter(Region.Loop.class::isInstance).count() > 1)) {
      return Optional.empty();
    }
    int cut = holders[0] + 1;
    var first = new Steps(guard.location());
    first.addAll(loop.body().steps().subList(0, loop.body().steps().indexOf(guard)));
    first.when(guard.condition(), new Region(arm.subList(0, cut)), List.of());
    return Nest.of(loop, first.region()).map(nest -> new SharedGuard(loop, guard, cut, nest));
  }

  /** The loop with a guard of its own for the first inner loop. */
  Region.Loop split() {
    List<Region.Step> arm = guard.ifTrue().steps();
    List<Region.Step> steps = loop.body().steps();
    var second =
        new Region.Conditional(
            guard.condition(),
            new Region(arm.subList(cut, arm.size())),
            guard.ifFalse(),
            guard.merges(),
            guard.location());
    Set<Value> needed = Steps.used(List.of(second));
    var body = new Steps(guard.location());
    var merges = new ArrayList<Region.Merge>();
    var exported = new Replacements();
    for (Instruction value : Steps.defined(arm.subList(0, cut))) {
      if (needed.contains(value)) {
        Instruction phi = body.phiFor(value);
        merges.add(new Region.Merge(phi, value, new Undefined(value.type())));
        exported.put(value, phi);
      }
    }
    int at = steps.indexOf(guard);
    body.addAll(steps.subList(0, at));
    body.when(guard.condition(), new Region(arm.subList(0, cut)), merges);
    body.addAll(exported.throughout(new Region(List.of(second))).steps());
    body.addAll(steps.subList(at + 1, steps.size()));
    return Steps.rebuilt(loop, loop.carried(), body.region());
  }
}
