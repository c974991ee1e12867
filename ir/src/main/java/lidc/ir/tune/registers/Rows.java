package lidc.ir.tune.registers;

import java.util.ArrayList;
import java.util.Comparator;
import lidc.ir.depend.Dependences;
import java.util.HashMap;
import lidc.ir.cdfg.Instruction;
import java.util.List;
import lidc.ir.flow.Loop;
import java.util.Map;
import lidc.ir.cdfg.Memory;
import org.jspecify.annotations.Nullable;
import lidc.ir.cdfg.Opcode;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.depend.Shift;
import java.util.stream.Stream;
import lidc.ir.depend.Subscripts;

/** Finds the reads of an innermost loop whose words were read long before, and not written since. */
final class Rows {
  private static final long DEEPEST = 4096;
  private static final long DEEPEST_ASKED = 1 << 20;

  /** How many columns apart two reads of neighbouring rows may be. */
  private static final long MOST_SKEW = 4;

  /** A shorter lag is a window's. A buffer also has this many words to spare, to let its writes run ahead. */
  private static final long LEAST_LAG = 8;

  /**
   * A read, and the one that had its word; which may be itself.
   *
   * @param outer the loop in whose previous iteration that was; null if it was in the same run
   * @param lag by how much the source's iteration had a lower number
   * @param depth the words of the buffer, a power of two
   */
  record Row(Instruction read, Instruction source, Region.@Nullable Loop outer, long lag, long depth) {}

  private final Dependences dependences;
  private final Places places;
  private final List<Memory> shared;
  private final Map<Region, Map<Memory, List<Instruction>>> accesses = new HashMap<>();

  Rows(Dependences dependences, List<Memory> shared) {
    this.dependences = dependences;
    this.shared = shared;
    places = dependences.places();
  }

  /** One read of each memory keeps the port, even if all could do without it. */
  List<Row> of(Region.Loop loop, long givenDepth) {
    List<Region.Loop> around = places.of(loop.body()).loops();
    var rows = new ArrayList<Row>();
    for (List<Instruction> all : accessesOf(loop).values()) {
      List<Instruction> reads = all.stream().filter(access -> access.opcode() == Opcode.READ && Accesses.isSteady(access, loop, places)).toList();
      if (reads.size() > 1) {
        List<Row> found = around.size() > 1 ? fromRunBefore(reads, around.get(around.size() - 2), loop, givenDepth) : List.of();
        (found.isEmpty() ? fromSameRun(reads, loop) : found).stream().limit(reads.size() - 1).forEach(rows::add);
      }
    }
    return rows;
  }

  private List<Row> fromRunBefore(List<Instruction> reads, Region.Loop outer, Region.Loop inner, long givenDepth) {
    var rows = new ArrayList<Row>();
    for (List<Walk> walks : Walk.inStep(reads, List.of(outer, inner), dependences)) {
      for (Walk walk : walks) {
        long step = walk.step(inner);
        long words = Math.min(dependences.subscripts().mostTrips(inner), givenDepth > 0 ? givenDepth : likelyTrips(walk, outer, inner));
        if (step != 0 && words > 1 && words <= (givenDepth > 0 ? DEEPEST_ASKED : DEEPEST)) {
          sources(walk, walks, walk.step(outer), inner)
              .filter(source -> Math.abs(source.getValue()) <= Math.min(MOST_SKEW, words / LEAST_LAG))
              .min(Comparator.comparingLong(source -> Math.abs(source.getValue())))
              .filter(source -> staysValid(walk.access(), outer, 1))
              .ifPresent(source -> rows.add(new Row(walk.access(), source.getKey(), outer, source.getValue(), powerOfTwoFor(words))));
        }
      }
    }
    return rows;
  }

  private List<Row> fromSameRun(List<Instruction> reads, Region.Loop loop) {
    var rows = new ArrayList<Row>();
    for (List<Walk> walks : Walk.inStep(reads, List.of(loop), dependences)) {
      for (Walk walk : walks.get(0).step(loop) == 0 ? List.<Walk>of() : walks) {
        sources(walk, walks, 0, loop)
            .filter(source -> source.getValue() > LEAST_LAG && source.getValue() <= DEEPEST - LEAST_LAG)
            .min(Map.Entry.comparingByValue())
            .filter(source -> staysValid(walk.access(), loop, source.getValue()))
            .ifPresent(source -> rows.add(new Row(walk.access(), source.getKey(), null, source.getValue(), powerOfTwoFor(source.getValue() + LEAST_LAG))));
      }
    }
    return rows;
  }

  /** The reads that are {@code lead} words and a whole number of iterations ahead, with that number. */
  private Stream<Map.Entry<Instruction, Long>> sources(Walk walk, List<Walk> walks, long lead, Region.Loop loop) {
    long step = walk.step(loop);
    return walks.stream()
        .filter(source -> places.of(source.access()).equals(places.of(walk.access())) && (source.leadOver(walk) - lead) % step == 0)
        .map(source -> Map.entry(source.access(), (source.leadOver(walk) - lead) / step));
  }

  /** A loop whose trips are not known most likely stays within one row, or else within the array. */
  private static long likelyTrips(Walk walk, Region.Loop outer, Region.Loop inner) {
    long step = Math.max(1, Math.abs(walk.step(inner)));
    long row = Math.abs(walk.step(outer));
    long words = row > step ? row : walk.access().memory().partition().spanAbove(step);
    return inner.trips() > 0 || words == 0 ? Subscripts.UNBOUNDED : (words + step - 1) / step;
  }

  /** Whether nothing writes the word of a read in its iteration of a loop, or in so many before. */
  private boolean staysValid(Instruction read, Region.Loop loop, long iterations) {
    int level = places.of(loop.body()).loops().size() - 1;
    return accessesOf(loop).getOrDefault(read.memory(), List.of()).stream().allMatch(other -> Accesses.isAccess(other) && !other.isVolatile()
        && !(Accesses.isWrite(other) && dependences.mayMeet(other, read, Dependences.at(level, new Shift(0, iterations), dependences.commonLoops(other, read).size()))));
  }

  private Map<Memory, List<Instruction>> accessesOf(Region.Loop loop) {
    return accesses.computeIfAbsent(loop.body(), body -> Accesses.byMemory(body, shared));
  }

  private static long powerOfTwoFor(long words) {
    return Long.highestOneBit(words - 1) << 1;
  }
}
