package lidc.ir.tune.registers;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.depend.Dependences;
import lidc.ir.region.Region;
import lidc.ir.tune.Tuning;

/** Estimates what limits an innermost loop: the accesses at each port, and its recurrences. */
final class PortLoad {
  /** The trips of a loop about which nothing is known. */
  private static final double USUAL_TRIPS = 16;

  private final Map<Memory, Long> reads = new HashMap<>();
  private final Map<Memory, Long> writes = new HashMap<>();
  private final long recurrence;

  PortLoad(Region.Loop loop, Tuning tuning) {
    loop.body()
        .operations()
        .filter(Accesses::isAccess)
        .forEach(
            access ->
                (Accesses.isWrite(access) ? writes : reads).merge(access.memory(), 1L, Long::sum));
    recurrence = Math.max(1, Math.round(tuning.latency().recurrence(loop)));
  }

  static double trips(Region.Loop loop, Tuning tuning, Dependences dependences) {
    return tuning
        .trips(loop)
        .orElseGet(() -> Math.min(USUAL_TRIPS, (double) dependences.subscripts().mostTrips(loop)));
  }

  static boolean isInnermost(Region region) {
    return region.steps().stream()
        .allMatch(
            step ->
                step instanceof Region.Conditional arms
                    ? isInnermost(arms.ifTrue()) && isInnermost(arms.ifFalse())
                    : step instanceof Region.Operation);
  }

  /** The cycles of an iteration if only the memories that {@code counts} accepts had ports. */
  long interval(Predicate<Memory> counts) {
    return Stream.concat(reads.entrySet().stream(), writes.entrySet().stream())
        .filter(port -> counts.test(port.getKey()))
        .mapToLong(Map.Entry::getValue)
        .reduce(recurrence, Math::max);
  }

  /** The memories with a port that is the limit until it is rid of its share of these accesses. */
  Set<Memory> relievedBy(Collection<Instruction> spared) {
    var readsLeft = new HashMap<>(reads);
    var writesLeft = new HashMap<>(writes);
    spared.forEach(
        access ->
            (Accesses.isWrite(access) ? writesLeft : readsLeft)
                .merge(access.memory(), -1L, Long::sum));
    long interval =
        Stream.concat(readsLeft.values().stream(), writesLeft.values().stream())
            .reduce(recurrence, Math::max);
    return spared.stream()
        .map(Instruction::memory)
        .filter(memory -> interval(memory::equals) > interval)
        .collect(Collectors.toSet());
  }
}
