package lidc.ir.tune.registers;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.Wishes;

/** Questions about the reads and writes of a region. */
final class Accesses {
  private Accesses() {}

  static boolean isAccess(Instruction instruction) {
    return instruction.opcode() == Opcode.READ || isWrite(instruction);
  }

  static boolean isWrite(Instruction instruction) {
    return instruction.opcode() == Opcode.WRITE;
  }

  /** Whether a register can stand in for an access. */
  static boolean isPlain(Instruction access) {
    return isAccess(access)
        && !access.isVolatile()
        && !access.hasStrobes()
        && !(access.operand(0) instanceof Undefined);
  }

  /** Whether every iteration that another follows makes an access, whose innermost loop this is. */
  static boolean isSteady(Instruction access, Region.Loop loop, Places places) {
    Places.Place place = places.of(access);
    return !(place.step() instanceof Region.Conditional test)
        || (test.condition().equals(loop.condition())
            && place.region().equals(loop.repeatsOn() ? test.ifTrue() : test.ifFalse())
            && place.path().size() == places.of(loop.body()).path().size() + 1);
  }

  /** What may touch each memory, in program order: its accesses, and calls if it is shared. */
  static Map<Memory, List<Instruction>> byMemory(Region region, Collection<Memory> shared) {
    var found = new LinkedHashMap<Memory, List<Instruction>>();
    region
        .operations()
        .forEach(
            step -> {
              Collection<Memory> touched =
                  isAccess(step)
                      ? List.of(step.memory())
                      : step.opcode() == Opcode.CALL && step.callee().isDefined()
                          ? shared
                          : List.of();
              touched.forEach(
                  memory -> found.computeIfAbsent(memory, unused -> new ArrayList<>()).add(step));
            });
    return found;
  }

  static List<Memory> sharedMemories(Region region) {
    return region
        .operations()
        .filter(Accesses::isAccess)
        .map(Instruction::memory)
        .filter(Memory::isShared)
        .distinct()
        .toList();
  }

  /** A float is carried as one, so that later passes see its recurrence without casts. */
  static Type typeOf(Collection<Instruction> accesses) {
    return accesses.stream()
        .filter(Accesses::isWrite)
        .flatMap(
            write ->
                write.operand(1) instanceof Instruction cast && cast.opcode() == Opcode.BITCAST
                    ? Stream.of(cast.operand(0).type())
                    : Stream.empty())
        .findFirst()
        .orElse(Type.integer(accesses.iterator().next().memory().width()));
  }

  /**
   * The pragma that bears on some accesses. One that forbids wins, whichever loop around them has
   * it.
   */
  static Wishes.Wish wish(
      Mechanism mechanism,
      Collection<Instruction> accesses,
      Places places,
      Function function,
      Tuning tuning) {
    return Stream.concat(
            accesses.stream()
                .map(places::of)
                .distinct()
                .flatMap(place -> place.loops().stream())
                .map(loop -> tuning.wishes().of(mechanism, loop.source())),
            Stream.of(tuning.wishes().of(mechanism, function)))
        .min(Comparator.comparingInt(wish -> wish.isForbidden() ? 0 : wish.isForced() ? 1 : 2))
        .orElseThrow();
  }
}
