package lidc.ir.tune.loops;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Claim;
import lidc.ir.opt.Cost;
import lidc.ir.region.Region;
import lidc.ir.source.Location;

/** What a step of a region defines and uses, with all that is inside it. */
final class Steps {
  private Steps() {}

  /** The step, and all inside it, in program order. */
  static Stream<Region.Step> all(Region.Step step) {
    return Stream.concat(
        Stream.of(step),
        regions(step).flatMap(region -> region.steps().stream()).flatMap(Steps::all));
  }

  static Stream<Region> regions(Region.Step step) {
    if (step instanceof Region.Conditional conditional) {
      return Stream.of(conditional.ifTrue(), conditional.ifFalse());
    }
    return step instanceof Region.Loop loop ? Stream.of(loop.body()) : Stream.empty();
  }

  /** The step itself if it is a loop, and the loops inside it. */
  static Stream<Region.Loop> loops(Region.Step step) {
    return all(step).filter(Region.Loop.class::isInstance).map(Region.Loop.class::cast);
  }

  static boolean isInnermost(Region.Loop loop) {
    return loops(loop).count() == 1;
  }

  static Stream<Instruction> operations(Region.Step step) {
    return new Region(List.of(step)).operations();
  }

  static Stream<Instruction> accesses(Region.Step step) {
    return operations(step)
        .filter(access -> access.opcode() == Opcode.READ || access.opcode() == Opcode.WRITE);
  }

  static Set<Memory> written(Region.Step step) {
    return operations(step)
        .flatMap(operation -> operation.writtenMemories().stream())
        .collect(Collectors.toSet());
  }

  /** Whether the step has work whose order no dependence test can vouch for. */
  static boolean isOpaque(Region.Step step) {
    return operations(step)
            .anyMatch(operation -> operation.isVolatile() || operation.opcode() == Opcode.CALL)
        || loops(step).anyMatch(loop -> !Claim.of(loop.source()).isEmpty());
  }

  /** Whether the user has addressed a loop, which then must not vanish unasked. */
  static boolean isAddressed(Region.Loop loop) {
    return loop.source().pragmas().stream().anyMatch(pragma -> !pragma.name().equals("pipeline"));
  }

  static long cost(Region.Step step) {
    return operations(step).mapToLong(Cost::of).sum();
  }

  static Stream<Instruction> defined(Region.Step outer) {
    return all(outer)
        .flatMap(
            step -> {
              if (step instanceof Region.Conditional conditional) {
                return conditional.merges().stream().map(Region.Merge::phi);
              }
              return step instanceof Region.Loop loop
                  ? loop.carried().stream().map(Region.Carried::phi)
                  : operations(step);
            });
  }

  /** Each value as often as it is used. */
  static Stream<Value> used(Region.Step outer) {
    return all(outer)
        .flatMap(
            step -> {
              if (step instanceof Region.Conditional conditional) {
                return Stream.concat(
                    Stream.of(conditional.condition()),
                    conditional.merges().stream()
                        .flatMap(merge -> Stream.of(merge.ifTrue(), merge.ifFalse())));
              }
              if (step instanceof Region.Loop loop) {
                return Stream.concat(
                    Stream.of(loop.condition()),
                    loop.carried().stream()
                        .flatMap(value -> Stream.of(value.initial(), value.next())));
              }
              return ((Region.Operation) step).instruction().operands().stream();
            });
  }

  /** Appends a new operation. */
  static Instruction emit(
      List<Region.Step> steps, Location at, Opcode opcode, Type type, Value... operands) {
    var instruction = new Instruction(opcode, type, List.of(operands), at);
    steps.add(new Region.Operation(instruction));
    return instruction;
  }
}
