package lidc.ir.tune.steering;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Places;
import lidc.ir.region.Region;

/** What the steps of a region hold, define and use. */
final class Slices {
  private Slices() {}

  /** A step, and all steps inside it. */
  static Stream<Region.Step> within(Region.Step step) {
    Stream<Region> regions =
        step instanceof Region.Conditional conditional
            ? Stream.of(conditional.ifTrue(), conditional.ifFalse())
            : step instanceof Region.Loop loop ? Stream.of(loop.body()) : Stream.empty();
    return Stream.concat(
        Stream.of(step),
        regions.flatMap(region -> region.steps().stream()).flatMap(Slices::within));
  }

  static Stream<Region.Conditional> conditionals(Region region) {
    return region.steps().stream()
        .flatMap(Slices::within)
        .filter(Region.Conditional.class::isInstance)
        .map(Region.Conditional.class::cast);
  }

  static boolean holdsLoop(Region region) {
    return region.steps().stream().flatMap(Slices::within).anyMatch(Region.Loop.class::isInstance);
  }

  static List<Instruction> accesses(Region region, Opcode kind) {
    return region.operations().filter(step -> step.opcode() == kind).toList();
  }

  /** The result of an operation, or the phis of a conditional or a loop. */
  static Stream<Instruction> definedBy(Region.Step step) {
    if (step instanceof Region.Conditional conditional) {
      return conditional.merges().stream().map(Region.Merge::phi);
    }
    return step instanceof Region.Loop loop
        ? loop.carried().stream().map(Region.Carried::phi)
        : Stream.of(((Region.Operation) step).instruction());
  }

  /** The operands and conditions of a step and of all inside it. */
  static List<Value> usedBy(Region.Step step) {
    var used = new ArrayList<Value>();
    within(step)
        .forEach(
            inner -> {
              definedBy(inner).forEach(value -> used.addAll(value.operands()));
              if (inner instanceof Region.Conditional conditional) {
                used.add(conditional.condition());
              } else if (inner instanceof Region.Loop loop) {
                used.add(loop.condition());
              }
            });
    return used;
  }

  /** The values of a loop that {@code wanted} need, in the same iteration or a later one. */
  static Set<Value> feeding(Collection<? extends Value> wanted, Region.Loop loop, Places places) {
    var found = new HashSet<Value>();
    var work = new ArrayDeque<Value>(wanted);
    while (!work.isEmpty()) {
      if (work.pop() instanceof Instruction value
          && !places.isInvariant(value, loop)
          && found.add(value)) {
        work.addAll(value.operands());
        places.conditionalOf(value).ifPresent(conditional -> work.add(conditional.condition()));
      }
    }
    return found;
  }
}
