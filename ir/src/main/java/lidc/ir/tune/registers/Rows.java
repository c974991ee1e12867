package lidc.ir.tune.registers;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.depend.Dependences;
import lidc.ir.depend.Shift;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.tune.Tuning;
import org.jspecify.annotations.Nullable;

/**
 * Finds the reads of an innermost loop whose words were read long before, and not written since.
 */
final class Rows {
  private static final long DEEPEST = 4096;
  private static final int MOST_READS = 64;

  /** The longest row that is provided for if neither the source nor a profile gives its length. */
  private static final double USUAL_ROW = 512;

  private static final long DEEPEST_ASKED = 1 << 20;

  /** How many columns apart two reads of neighbouring rows may be. */
  private static final long MOST_SKEW = 4;

  /**
   * A shorter lag is a window's. A buffer also has this many words to spare, to let its writes run
   * ahead.
   */
  private static final long LEAST_LAG = 8;

  /**
   * A read, and the one that had its word; which may be itself.
   *
   * @param outer the loop in whose previous iteration that was; null if it was in the same run
   * @param lag by how much the source's iteration had a lower number
   * @param depth the words of the buffer, a power of two
   * @param isProved if not, the circuit must check that the two runs start where this row expects
   */
  record Row(
      Instruction read,
      Instruction source,
      Region.@Nullable Loop outer,
      long lag,
      long depth,
      boolean isProved) {}

  private final Dependences dependences;
  private final Tuning tuning;
  private final Places places;
  private final List<Memory> shared;
  private final Map<Region, Map<Memory, List<Instruction>>> accesses = new HashMap<>();

  Rows(Dependences dependences, Tuning tuning, List<Memory> shared) {
    this.tuning = tuning;
    this.dependences = dependences;
    this.shared = shared;
    places = dependences.places();
  }

  /** One read of each memory keeps the port, even if all could do without it. */
  List<Row> of(Region.Loop loop, long givenDepth) {
    List<Region.Loop> around = places.of(loop.body()).loops();
    var rows = new ArrayList<Row>();
    for (List<Instruction> all : accessesOf(loop).values()) {
      List<Instruction> reads =
          all.stream()
              .filter(
                  access ->
                      access.opcode() == Opcode.READ && Accesses.isSteady(access, loop, places))
              .toList();
      if (reads.size() > 1) {
        List<Row> found =
            around.size() > 1
                ? fromRunBefore(reads, around.get(around.size() - 2), loop, givenDepth)
                : List.of();
        (found.isEmpty() ? fromSameRun(reads, loop) : found)
            .stream().limit(reads.size() - 1).forEach(rows::add);
      }
    }
    return rows;
  }

  private List<Row> fromRunBefore(
      List<Instruction> reads, Region.Loop outer, Region.Loop inner, long givenDepth) {
    List<Walk> walks =
        reads.stream()
            .flatMap(read -> Walk.of(read, List.of(inner), dependences).stream())
            .filter(
                walk ->
                    walk.step(inner) != 0
                        && new FirstIteration(inner, places).knows(walk.access().operand(0)))
            .limit(MOST_READS)
            .toList();
    var trial = new TrialNest(outer, places);
    var rows = new ArrayList<Row>();
    for (Walk walk : walks) {
      Instruction read = walk.access();
      boolean isRegular = Walk.of(read, List.of(outer, inner), dependences).isPresent();
      long words =
          Math.min(
              dependences.subscripts().mostTrips(inner),
              givenDepth > 0
                  ? givenDepth
                  : likelyTrips(walk, isRegular ? walk.step(outer) : 0, inner));
      if (words > 1 && words <= (givenDepth > 0 ? DEEPEST_ASKED : DEEPEST)) {
        Predicate<Walk> isProved =
            source -> isRegular && source.index().terms().equals(walk.index().terms());
        sources(
                walk,
                walks,
                source ->
                    isProved.test(source)
                        ? source.leadOver(walk) - walk.step(outer)
                        : trial.lead(source.access(), read),
                inner)
            .filter(source -> Math.abs(source.getValue()) <= Math.min(MOST_SKEW, words / LEAST_LAG))
            .min(Comparator.comparingLong(source -> Math.abs(source.getValue())))
            .filter(source -> staysValid(read, outer, 1))
            .ifPresent(
                source ->
                    rows.add(
                        new Row(
                            read,
                            source.getKey().access(),
                            outer,
                            source.getValue(),
                            powerOfTwoFor(words),
                            isProved.test(source.getKey()))));
      }
    }
    return rows;
  }

  private List<Row> fromSameRun(List<Instruction> reads, Region.Loop loop) {
    var rows = new ArrayList<Row>();
    for (List<Walk> walks :
        Walk.inStep(reads.stream().limit(MOST_READS).toList(), List.of(loop), dependences)) {
      for (Walk walk : walks.get(0).step(loop) == 0 ? List.<Walk>of() : walks) {
        sources(walk, walks, source -> source.leadOver(walk), loop)
            .filter(
                source -> source.getValue() > LEAST_LAG && source.getValue() <= DEEPEST - LEAST_LAG)
            .min(Map.Entry.comparingByValue())
            .filter(source -> staysValid(walk.access(), loop, source.getValue()))
            .ifPresent(
                source ->
                    rows.add(
                        new Row(
                            walk.access(),
                            source.getKey().access(),
                            null,
                            source.getValue(),
                            powerOfTwoFor(source.getValue() + LEAST_LAG),
                            true)));
      }
    }
    return rows;
  }

  /** The reads whose lead, in words, is a whole number of iterations; with that number. */
  private Stream<Map.Entry<Walk, Long>> sources(
      Walk walk, List<Walk> walks, ToLongFunction<Walk> lead, Region.Loop loop) {
    long step = walk.step(loop);
    return walks.stream()
        .filter(
            source ->
                places.of(source.access()).equals(places.of(walk.access()))
                    && source.step(loop) == step
                    && lead.applyAsLong(source) % step == 0)
        .map(source -> Map.entry(source, lead.applyAsLong(source) / step));
  }

  /**
   * A loop whose trips are not known most likely stays within one row, or else within the array.
   */
  private long likelyTrips(Walk walk, long row, Region.Loop inner) {
    long step = Math.abs(walk.step(inner));
    if (inner.trips() > 0) {
      return inner.trips();
    } else if (Math.abs(row) > step) {
      return (Math.abs(row) + step - 1) / step;
    }
    long span = walk.access().memory().partition().spanAbove(step);
    double trips =
        tuning
            .trips(inner)
            .orElse(span == 0 ? 0 : Math.min(USUAL_ROW, (double) span / (double) step));
    return (long) Math.ceil(trips);
  }

  /** Whether nothing writes the word of a read in its iteration of a loop, or in so many before. */
  private boolean staysValid(Instruction read, Region.Loop loop, long iterations) {
    int level = places.of(loop.body()).loops().size() - 1;
    return accessesOf(loop).getOrDefault(read.memory(), List.of()).stream()
        .allMatch(
            other ->
                Accesses.isAccess(other)
                    && !other.isVolatile()
                    && !(Accesses.isWrite(other)
                        && dependences.mayMeet(
                            other,
                            read,
                            Dependences.at(
                                level,
                                new Shift(0, iterations),
                                dependences.commonLoops(other, read).size()))));
  }

  private Map<Memory, List<Instruction>> accessesOf(Region.Loop loop) {
    return accesses.computeIfAbsent(loop.body(), body -> Accesses.byMemory(body, shared));
  }

  private static long powerOfTwoFor(long words) {
    return Long.highestOneBit(words - 1) << 1;
  }
}
