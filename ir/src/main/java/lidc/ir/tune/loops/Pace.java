package lidc.ir.tune.loops;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Subscripts;
import lidc.ir.region.Region;
import lidc.ir.tune.Latency;
import lidc.ir.tune.Tuning;
import org.jspecify.annotations.Nullable;

/** Estimates the cycles of loops from their ports and their recurrences, without fill and drain. */
final class Pace {
  /** The read port or the write port of a memory. */
  record Port(Memory memory, Opcode direction) {
    static Port of(Instruction access) {
      return new Port(access.memory(), access.opcode());
    }
  }

  /**
   * A cycle of values.
   *
   * @param value its phi; null for one that passes through a memory
   * @param restarts whether a run of the loop need not wait for what the run before it left
   */
  record Recurrence(Region.@Nullable Carried value, double cycles, boolean restarts) {}

  private static final double ASSUMED_TRIPS = 32;

  /** Each pair of a read and a write is tested. */
  private static final int MOST_ACCESSES = 24;

  private final Tuning tuning;
  private final Round round;
  private final Map<Region, Double> intervals = new HashMap<>();

  Pace(Tuning tuning, Round round) {
    this.tuning = tuning;
    this.round = round;
  }

  double trips(Region.Loop loop) {
    return tuning.trips(loop).orElse(ASSUMED_TRIPS);
  }

  double cycles(Region.Loop loop) {
    return trips(loop) * interval(loop);
  }

  /** The cycles of a region's loops, one after another. */
  double cycles(Region region) {
    return region.steps().stream()
        .mapToDouble(
            step ->
                step instanceof Region.Loop loop
                    ? cycles(loop)
                    : Steps.regions(step).mapToDouble(this::cycles).max().orElse(0))
        .sum();
  }

  double interval(Region.Loop loop) {
    Double known = intervals.get(loop.body());
    if (known == null) {
      known = Math.max(ownInterval(loop), busiest(traffic(loop.body())));
      intervals.put(loop.body(), known);
    }
    return known;
  }

  /** The interval if there were ports enough. */
  double ownInterval(Region.Loop loop) {
    double inner =
        Steps.isInnermost(loop)
            ? Math.ceil(recurrences(loop).stream().mapToDouble(Recurrence::cycles).max().orElse(0))
            : cycles(loop.body());
    return Math.max(1, inner);
  }

  /** Those of one loop, but for its counters. */
  List<Recurrence> recurrences(Region.Loop loop) {
    Latency latency = tuning.latency();
    var found = new ArrayList<Recurrence>();
    for (Region.Carried value : loop.carried()) {
      if (Subscripts.stepOf(value) == 0) {
        boolean restarts =
            !(value.initial() instanceof Instruction initial) || initial.opcode() == Opcode.READ;
        found.add(new Recurrence(value, latency.recurrence(loop, value), restarts));
      }
    }
    List<Instruction> accesses = Steps.accesses(loop).limit(MOST_ACCESSES).toList();
    for (Instruction read : accesses) {
      for (Instruction write : accesses) {
        if (read.opcode() == Opcode.READ
            && write.opcode() == Opcode.WRITE
            && read.memory().equals(write.memory())) {
          throughMemory(read, write, loop).ifPresent(found::add);
        }
      }
    }
    return found;
  }

  private Optional<Recurrence> throughMemory(
      Instruction read, Instruction write, Region.Loop loop) {
    Latency latency = tuning.latency();
    Double time = latency.after(List.of(read), loop.body()).get(write);
    if (time == null) {
      return Optional.empty();
    }
    Value index = read.operand(0);
    if (index.equals(write.operand(0)) && round.dependences().places().isInvariant(index, loop)) {
      // Such a word will be kept in a register.
      return Optional.of(new Recurrence(null, time - latency.of(write), true));
    }
    return round.dependences().leastDistance(write, read, loop).stream()
        .mapToObj(distance -> new Recurrence(null, (time + latency.of(read)) / distance, false))
        .findFirst();
  }

  /** The accesses at each port in one run of a region, if every arm is taken. */
  Map<Port, Double> traffic(Region region) {
    var counts = new HashMap<Port, Double>();
    count(region, 1, counts);
    return counts;
  }

  static double busiest(Map<Port, Double> traffic) {
    return traffic.values().stream().reduce(0.0, Math::max);
  }

  private void count(Region region, double runs, Map<Port, Double> counts) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Operation) {
        Steps.accesses(step).forEach(access -> counts.merge(Port.of(access), runs, Double::sum));
      }
      double inner = step instanceof Region.Loop loop ? runs * trips(loop) : runs;
      Steps.regions(step).forEach(part -> count(part, inner, counts));
    }
  }
}
