package lidc.ir.tune.steering;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;

/**
 * The values that may be X in Verilog. Such a value may be selected away, but must not steer: one X
 * on a handshake stops the circuit.
 */
final class Unknowns {
  private Unknowns() {}

  /** Those of a function as it stands. What steers already, wherever it is computed, is known. */
  static Set<Value> of(Function function, Places places) {
    var steering = new HashSet<Value>();
    for (Regions.Branch branch : Regions.branches(function)) {
      Value condition = branch.instruction().operand(0);
      if (condition instanceof Instruction test
          && branch.instruction().block().equals(test.block())) {
        steering.add(test);
      }
    }
    List<Instruction> all = function.instructions();
    Predicate<Instruction> passes = value -> !steering.contains(value);
    Set<Value> afterReads =
        spread(
            all.stream().filter(value -> value.opcode() == Opcode.READ && value.isSpeculative()),
            passes);
    // A select that the program itself makes, on a known condition, takes a value that it computed.
    Set<Value> found =
        spread(
            all.stream().filter(value -> value.isSpeculative() && afterReads.contains(value)),
            passes.and(value -> value.isSpeculative() || value.opcode() != Opcode.SELECT));
    found.addAll(
        spread(
            all.stream()
                .filter(
                    value ->
                        startsUndefined(value, places)
                            || (value.opcode() == Opcode.SELECT
                                && found.contains(value.operand(0)))),
            passes));
    return found;
  }

  /** Those of a loop's iterations that the program does not make, where any read may give X. */
  static Set<Value> whenSquashed(
      Region.Loop loop, Places places, Set<? extends Value> guessed, Set<Value> anyway) {
    var sources = new HashSet<>(Slices.accesses(loop.body(), Opcode.READ));
    Slices.usedBy(loop).stream()
        .filter(anyway::contains)
        .forEach(value -> sources.add((Instruction) value));
    Predicate<Instruction> passes =
        value ->
            sources.contains(value)
                || !(guessed.contains(value) || places.isInvariant(value, loop));
    Set<Value> found = spread(sources.stream(), passes);
    // A conditional on an unknown may become selects.
    List<Region.Conditional> conditionals = Slices.conditionals(loop.body()).toList();
    boolean grew = true;
    while (grew) {
      grew =
          found.addAll(
              spread(
                  conditionals.stream()
                      .filter(conditional -> found.contains(conditional.condition()))
                      .flatMap(Slices::definedBy),
                  passes));
    }
    return found;
  }

  private static boolean startsUndefined(Instruction value, Places places) {
    return places
        .asCarried(value)
        .filter(carried -> carried.initial() instanceof Undefined)
        .isPresent();
  }

  private static Set<Value> spread(Stream<Instruction> sources, Predicate<Instruction> passes) {
    var work = new ArrayDeque<>(sources.toList());
    var found = new HashSet<Value>();
    while (!work.isEmpty()) {
      Instruction value = work.pop();
      if (passes.test(value) && found.add(value)) {
        work.addAll(value.users());
      }
    }
    return found;
  }
}
