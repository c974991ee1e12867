package lidc.ir.depend;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;

/**
 * Runs the counters of a small nest, and notes each access that it makes. That is exact for
 * triangular bounds and for tests on several counters. Whatever comes from outside the nest or from
 * a memory is unknown: both arms of such a test count, and such an exit test ends the attempt.
 */
final class Rehearsal {
  /** One access, with the number of the iteration in each loop of the nest around it. */
  private record Visit(long index, List<Long> iterations) {}

  private static final int MOST_STEPS = 4_000;

  private final Map<Value, Long> values = new HashMap<>();
  private final List<Long> iterations = new ArrayList<>();
  private final Map<Instruction, List<Visit>> visits = new HashMap<>();
  private final Set<Instruction> unknown = new HashSet<>();
  private final Map<List<Instruction>, Set<List<Long>>> meetings = new HashMap<>();
  private int steps;

  private Rehearsal() {}

  /** Nothing if the nest is too long, or its trips depend on data. */
  static Optional<Rehearsal> of(Region.Loop nest) {
    var rehearsal = new Rehearsal();
    return rehearsal.repeat(nest) ? Optional.of(rehearsal) : Optional.empty();
  }

  /** {@code shifts} are for the common loops of the two, from the nest's outermost on. */
  boolean mayMeet(Instruction first, Instruction second, List<Shift> shifts) {
    return unknown.contains(first)
        || unknown.contains(second)
        || meetings
            .computeIfAbsent(
                List.of(first, second), pair -> distances(first, second, shifts.size()))
            .stream()
            .anyMatch(
                distance ->
                    IntStream.range(0, shifts.size())
                        .allMatch(i -> shifts.get(i).contains(distance.get(i))));
  }

  private Set<List<Long>> distances(Instruction first, Instruction second, int loops) {
    Map<Long, List<Visit>> later =
        visits.getOrDefault(second, List.of()).stream()
            .collect(Collectors.groupingBy(Visit::index));
    var distances = new HashSet<List<Long>>();
    for (Visit one : visits.getOrDefault(first, List.of())) {
      for (Visit other : later.getOrDefault(one.index(), List.of())) {
        distances.add(
            IntStream.range(0, loops)
                .mapToObj(i -> other.iterations().get(i) - one.iterations().get(i))
                .toList());
      }
    }
    return distances;
  }

  private boolean repeat(Region.Loop loop) {
    int level = iterations.size();
    iterations.add(0L);
    List<OptionalLong> carried =
        loop.carried().stream().map(value -> bits(value.initial())).toList();
    OptionalLong again = OptionalLong.of(loop.repeatsOn() ? 1 : 0);
    do {
      for (int i = 0; i < carried.size(); i++) {
        set(loop.carried().get(i).phi(), carried.get(i));
      }
      if (++steps > MOST_STEPS || !run(loop.body())) {
        return false;
      }
      carried = loop.carried().stream().map(value -> bits(value.next())).toList();
      iterations.set(level, iterations.get(level) + 1);
    } while (bits(loop.condition()).equals(again));
    iterations.remove(level);
    return bits(loop.condition()).isPresent();
  }

  private boolean run(Region region) {
    steps += region.steps().size();
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Operation operation) {
        perform(operation.instruction());
      } else if (!(step instanceof Region.Loop loop
          ? repeat(loop)
          : choose((Region.Conditional) step))) {
        return false;
      }
    }
    return true;
  }

  private boolean choose(Region.Conditional conditional) {
    OptionalLong test = bits(conditional.condition());
    if ((test.orElse(1) == 1 && !run(conditional.ifTrue()))
        || (test.orElse(0) == 0 && !run(conditional.ifFalse()))) {
      return false;
    }
    for (Region.Merge merge : conditional.merges()) {
      set(
          merge.phi(),
          test.isEmpty() ? test : bits(test.getAsLong() == 1 ? merge.ifTrue() : merge.ifFalse()));
    }
    return true;
  }

  private void perform(Instruction step) {
    if (step.opcode() == Opcode.READ || step.opcode() == Opcode.WRITE) {
      bits(step.operand(0))
          .ifPresentOrElse(
              index ->
                  visits
                      .computeIfAbsent(step, unused -> new ArrayList<>())
                      .add(new Visit(index, List.copyOf(iterations))),
              () -> unknown.add(step));
    } else if (step.opcode().isPure()
        && step.operands().stream().allMatch(operand -> bits(operand).isPresent())) {
      IntToLongFunction operand =
          i -> i < step.operands().size() ? bits(step.operand(i)).orElseThrow() : 0;
      values.put(
          step,
          Arithmetic.evaluate(
              step.opcode(),
              step.type(),
              step.operand(0).type(),
              operand.applyAsLong(0),
              operand.applyAsLong(1),
              operand.applyAsLong(2)));
    } else {
      values.remove(step);
    }
  }

  private void set(Instruction phi, OptionalLong bits) {
    bits.ifPresentOrElse(known -> values.put(phi, known), () -> values.remove(phi));
  }

  private OptionalLong bits(Value value) {
    if (value instanceof Constant constant) {
      return OptionalLong.of(constant.bits());
    }
    Long known = values.get(value);
    return known == null ? OptionalLong.empty() : OptionalLong.of(known);
  }
}
