package lidc.ir.structure;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;

/** One arm of a conditional, from which work is being taken out. */
final class SteeredArm {
  private final List<Region.Step> steps;
  private final Speculation speculation;

  /** The values that the arm still defines, and that its end can see. */
  private final Set<Value> inside = new HashSet<>();

  /** Those among them that can be computed before the conditional. */
  private final Map<Value, Speculation.Delay> early = new HashMap<>();

  private final Set<Instruction> taken = new HashSet<>();

  SteeredArm(Region arm, Speculation speculation) {
    this.steps = arm.steps();
    this.speculation = speculation;
    collectValues(arm);
  }

  /** Finds what can be computed early, with what has been taken out so far. */
  void survey() {
    for (Region.Step step : steps) {
      if (step instanceof Region.Operation operation) {
        Instruction instruction = operation.instruction();
        if (!taken.contains(instruction)
            && speculation.allows(instruction)
            && instruction.operands().stream().allMatch(this::isEarly)) {
          Speculation.Delay operands =
              instruction.operands().stream()
                  .map(operand -> early.getOrDefault(operand, Speculation.Delay.NONE))
                  .reduce(Speculation.Delay.NONE, Speculation.Delay::max);
          Speculation.Delay delay = speculation.after(instruction, operands);
          if (delay.isShort()) {
            early.put(instruction, delay);
          }
        }
      }
    }
  }

  boolean isEarly(Value value) {
    return !inside.contains(value) || early.containsKey(value);
  }

  /** Takes out the work behind an early value, and adds it to {@code before}, operands first. */
  void hoist(Value value, List<Region.Step> before) {
    var path = new ArrayDeque<Value>(List.of(value));
    while (!path.isEmpty()) {
      if (path.getFirst() instanceof Instruction instruction && inside.contains(instruction)) {
        Optional<Value> missing =
            instruction.operands().stream().filter(inside::contains).findFirst();
        if (missing.isPresent()) {
          path.push(missing.get());
          continue;
        }
        take(instruction);
        instruction.markSpeculative();
        before.add(new Region.Operation(instruction));
      }
      path.pop();
    }
  }

  void take(Instruction instruction) {
    taken.add(instruction);
    inside.remove(instruction);
  }

  /** By memory, the reads that could be the arm's first steps, in order. */
  Map<Memory, Deque<Instruction>> leadingReads() {
    return outermostAccesses(Opcode.READ, steps);
  }

  /** By memory, the writes that could be the arm's last steps, last first. */
  Map<Memory, Deque<Instruction>> trailingWrites() {
    var backwards = new ArrayList<Region.Step>(steps);
    Collections.reverse(backwards);
    return outermostAccesses(Opcode.WRITE, backwards);
  }

  Region remainder() {
    return new Region(
        steps.stream()
            .filter(
                step ->
                    !(step instanceof Region.Operation operation
                        && taken.contains(operation.instruction())))
            .toList());
  }

  private Map<Memory, Deque<Instruction>> outermostAccesses(
      Opcode kind, List<Region.Step> inwards) {
    var found = new LinkedHashMap<Memory, Deque<Instruction>>();
    var blocked = new HashSet<Memory>();
    for (Region.Step step : inwards) {
      if (!(step instanceof Region.Operation operation)
          || operation.instruction().isVolatile()
          || operation.instruction().opcode() == Opcode.CALL) {
        break;
      }
      Instruction access = operation.instruction();
      if (taken.contains(access)
          || (access.opcode() != Opcode.READ && access.opcode() != Opcode.WRITE)) {
        continue;
      }
      if (access.opcode() != kind) {
        blocked.add(access.memory());
      } else if (!blocked.contains(access.memory())) {
        found.computeIfAbsent(access.memory(), memory -> new ArrayDeque<>()).add(access);
      }
    }
    return found;
  }

  private void collectValues(Region region) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        conditional.merges().forEach(merge -> inside.add(merge.phi()));
      } else if (step instanceof Region.Loop loop) {
        loop.carried().forEach(carried -> inside.add(carried.phi()));
        collectValues(loop.body());
      } else {
        inside.add(((Region.Operation) step).instruction());
      }
    }
  }
}
