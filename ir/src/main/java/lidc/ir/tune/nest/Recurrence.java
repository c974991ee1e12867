package lidc.ir.tune.nest;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Region;
import lidc.ir.tune.Latency;

/** Estimates how many cycles each iteration of an innermost loop must wait for earlier ones. */
final class Recurrence {
  /** A loop that carries more values is judged by those that make their own next value. */
  private static final int MOST_CARRIED = 16;

  private Recurrence() {}

  static double of(Region.Loop loop, Dependences dependences, Latency latency) {
    return Math.max(throughValues(loop, latency), throughMemory(loop, dependences, latency));
  }

  /** The greatest mean time of a cycle of carried values, each of which waits for the exit test. */
  static double throughValues(Region.Loop loop, Latency latency) {
    List<Region.Carried> carried = loop.carried();
    if (carried.size() > MOST_CARRIED) {
      return latency.recurrence(loop);
    }
    double[][] step =
        carried.stream().map(from -> timesToNext(from, loop, latency)).toArray(double[][]::new);
    double longest = 0;
    for (int start = 0; start < step.length; start++) {
      double[] reached = step[start];
      for (int length = 1; length <= step.length; length++) {
        longest = Math.max(longest, reached[start] / length);
        reached = oneFurther(reached, step);
      }
    }
    return longest;
  }

  private static double[] timesToNext(Region.Carried from, Region.Loop loop, Latency latency) {
    Map<Value, Double> times = latency.after(List.of(from.phi()), loop.body());
    double tested = times.getOrDefault(loop.condition(), Double.NEGATIVE_INFINITY);
    return loop.carried().stream()
        .mapToDouble(to -> Math.max(tested, times.getOrDefault(to.next(), tested)))
        .toArray();
  }

  private static double[] oneFurther(double[] reached, double[][] step) {
    return IntStream.range(0, step.length)
        .mapToDouble(
            to ->
                IntStream.range(0, step.length)
                    .mapToDouble(via -> reached[via] + step[via][to])
                    .max()
                    .orElseThrow())
        .toArray();
  }

  /**
   * The longest time, for each iteration between them, from a read to a write that it reads again.
   */
  static double throughMemory(Region.Loop loop, Dependences dependences, Latency latency) {
    List<Instruction> accesses = Steps.accesses(List.of(loop));
    double longest = 0;
    for (Instruction write : accesses) {
      for (Instruction read : accesses) {
        if (read.opcode() == Opcode.READ && write.writtenMemories().contains(read.memory())) {
          OptionalInt distance = dependences.leastDistance(write, read, loop);
          if (distance.isPresent()) {
            longest =
                Math.max(
                    longest,
                    throughMemory(read, write, loop.body(), latency) / distance.getAsInt());
          }
        }
      }
    }
    return longest;
  }

  /** From the address of a read until a write that needs its word can be read; else 0. */
  static double throughMemory(Instruction read, Instruction write, Region region, Latency latency) {
    Double time = latency.after(List.of(read), region).get(write);
    return time == null ? 0 : latency.of(read) + time;
  }
}
