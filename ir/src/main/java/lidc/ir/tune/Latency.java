package lidc.ir.tune;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;
import org.jspecify.annotations.Nullable;

/** Estimates times on the CDFG, in cycles and their fractions, before any circuit exists. */
public final class Latency {
  private final ToDoubleFunction<Computation> operators;
  private final int memoryLatency;

  /** {@code operators} gives the stages of each, or the part of a cycle that it takes. */
  public Latency(ToDoubleFunction<Computation> operators, int memoryLatency) {
    this.operators = operators;
    this.memoryLatency = memoryLatency;
  }

  /** From the operands to the result; for a write, until a read can see it. A phi is a mux. */
  public double of(Instruction instruction) {
    return switch (instruction.opcode()) {
      // A word comes late in its cycle.
      case READ -> (instruction.memory().kind() == Memory.Kind.OUTSIDE ? memoryLatency : 1) + 0.5;
      case WRITE -> 1;
      case CALL -> 2;
      case PHI -> ofChoice(Type.I32);
      default ->
          instruction.opcode().isPure() ? operators.applyAsDouble(Computation.of(instruction)) : 0;
    };
  }

  /**
   * When each value of a region is ready that needs one of {@code sources}, if those are ready at
   * 0. Every arm counts as taken; an inner loop counts as its trips, or as one iteration.
   */
  public Map<Value, Double> after(Collection<? extends Value> sources, Region region) {
    var times = new HashMap<Value, Double>();
    sources.forEach(source -> times.put(source, 0.0));
    walk(region, null, times);
    return times;
  }

  /** The longest time in which one carried value of a loop makes its own next value. */
  public double recurrence(Region.Loop loop) {
    return loop.carried().stream().mapToDouble(value -> recurrence(loop, value)).max().orElse(0);
  }

  public double recurrence(Region.Loop loop, Region.Carried value) {
    return after(List.of(value.phi()), loop.body()).getOrDefault(value.next(), 0.0);
  }

  /** The cycles that an iteration of an innermost loop needs at its busiest memory port. */
  public static long portInterval(Region.Loop loop) {
    return loop
        .body()
        .operations()
        .filter(step -> step.opcode() == Opcode.READ || step.opcode() == Opcode.WRITE)
        .collect(
            Collectors.groupingBy(
                access -> List.of(access.memory(), access.opcode()), Collectors.counting()))
        .values()
        .stream()
        .reduce(1L, Math::max);
  }

  private void walk(Region region, @Nullable Double entered, Map<Value, Double> times) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        Double steered = latest(Stream.of(conditional.condition()), entered, times);
        walk(conditional.ifTrue(), steered, times);
        walk(conditional.ifFalse(), steered, times);
        conditional
            .merges()
            .forEach(
                merge ->
                    settle(
                        merge.phi(), Stream.of(merge.ifTrue(), merge.ifFalse()), steered, times));
      } else if (step instanceof Region.Loop loop) {
        loop.carried()
            .forEach(value -> settle(value.phi(), Stream.of(value.initial()), entered, times));
        walk(loop.body(), entered, times);
        loop.carried()
            .forEach(
                value ->
                    times.computeIfPresent(
                        value.next(),
                        (next, time) -> time + (double) Math.max(0, loop.trips() - 1)));
      } else {
        Instruction instruction = ((Region.Operation) step).instruction();
        settle(instruction, instruction.operands().stream(), entered, times);
      }
    }
  }

  private void settle(
      Instruction result,
      Stream<Value> operands,
      @Nullable Double entered,
      Map<Value, Double> times) {
    Double start = latest(operands, entered, times);
    if (start != null) {
      times.putIfAbsent(result, start + of(result));
    }
  }

  private static @Nullable Double latest(
      Stream<Value> values, @Nullable Double entered, Map<Value, Double> times) {
    return Stream.concat(values.map(times::get), Stream.ofNullable(entered))
        .filter(Objects::nonNull)
        .max(Double::compare)
        .orElse(null);
  }

  /** The time of a multiplexer between two values of a type. */
  public double ofChoice(Type type) {
    return operators.applyAsDouble(Computation.of(Opcode.SELECT, type, Type.I1, type, type));
  }
}
