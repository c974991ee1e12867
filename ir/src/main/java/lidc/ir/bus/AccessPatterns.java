package lidc.ir.bus;

import static java.util.stream.Collectors.groupingBy;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.depend.Affine;
import lidc.ir.depend.Subscripts;
import lidc.ir.opt.bits.Range;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;

/** What the subscripts of a structured kernel say about its way through an outside memory. */
final class AccessPatterns {
  /** Accesses outside all loops may go anywhere, but each may cost a chunk. */
  private static final int MOST_STRAYS = 16;

  private static final long MOST_RUNS = 1L << 22;
  private static final long MOST_COVERED = 1L << 28;

  /**
   * The index of an access.
   *
   * @param steps what an iteration adds, for each of {@code loops}, outermost first
   * @param others the terms that are no iterations of those loops
   */
  private record Index(
      List<Region.Loop> loops, List<Long> steps, Map<Affine.Term, Long> others, long constant) {}

  /** The multiples of {@code size} below {@code size * count}. */
  private record Stride(long size, long count) {}

  private final Places places;
  private final Subscripts subscripts;
  private final Map<Memory, List<Instruction>> accesses;

  AccessPatterns(Kernel kernel) {
    places = new Places(Regions.of(kernel.body()));
    subscripts = new Subscripts(kernel.body(), places);
    accesses =
        kernel.functions().stream()
            .flatMap(function -> function.instructions().stream())
            .filter(each -> each.opcode() == Opcode.READ || each.opcode() == Opcode.WRITE)
            .collect(groupingBy(Instruction::memory));
  }

  List<Instruction> accesses(Memory memory) {
    return accesses.getOrDefault(memory, List.of());
  }

  /**
   * How many elements an access may lie below an earlier one; huge if that is not known. If it is 0
   * for a memory with one access, the addresses never fall.
   */
  long lookBack(Memory memory) {
    List<Instruction> all = accesses(memory);
    List<Index> indices =
        all.stream()
            .filter(this::isInBody)
            .filter(access -> !places.of(access).loops().isEmpty())
            .map(this::index)
            .toList();
    if (!all.stream().allMatch(this::isInBody)
        || indices.isEmpty()
        || all.size() - indices.size() > MOST_STRAYS
        || indices.stream().map(this::invariantPart).distinct().count() > 1) {
      return Long.MAX_VALUE;
    }
    double back = 0;
    int depth = 0;
    for (; advanceTogether(indices, depth); depth++) {
      back =
          Math.max(
              back,
              window(memory, indices, depth + 1) - (double) indices.get(0).steps().get(depth));
    }
    back = Math.max(back, window(memory, indices, depth));
    return depth == 0 ? Long.MAX_VALUE : (long) Math.ceil(back / (1 << memory.laneBits()));
  }

  /** Whether every call writes every element, whatever its arguments. */
  boolean isOverwritten(Memory memory) {
    if (memory.lanes() > 1 || memory.depth() == 0 || memory.depth() > MOST_COVERED) {
      return false;
    }
    var written = new BitSet();
    for (Instruction access : accesses(memory)) {
      if (access.opcode() == Opcode.WRITE
          && !access.hasStrobes()
          && isInBody(access)
          && places.of(access).path().stream().noneMatch(Places.Place::isArm)) {
        cover(memory, index(access), written);
      }
    }
    return written.nextClearBit(0) >= memory.depth();
  }

  private boolean isInBody(Instruction access) {
    return places.position(access) >= 0;
  }

  private Index index(Instruction access) {
    Affine form = subscripts.of(access.operand(0));
    Type type = access.operand(0).type();
    List<Region.Loop> loops = places.of(access).loops();
    var others = new HashMap<>(form.terms());
    var steps = new ArrayList<Long>();
    for (Region.Loop loop : loops) {
      var iteration = new Affine.Iteration(loop.body());
      steps.add(nearestToZero(form.coefficient(iteration), type));
      others.remove(iteration);
    }
    return new Index(loops, steps, others, form.constant());
  }

  /** An index wraps at its width. Half a turn counts as forward. */
  private static long nearestToZero(long value, Type type) {
    return -type.signed(-value);
  }

  private Map<Affine.Term, Long> invariantPart(Index index) {
    var part = new HashMap<>(index.others());
    part.keySet().removeIf(term -> !isInvariant(term));
    return part;
  }

  private boolean isInvariant(Affine.Term term) {
    return term instanceof Affine.Opaque opaque && places.of(opaque.value()).loops().isEmpty();
  }

  /** Whether all lie in one loop at this depth, which moves them equally, and not backward. */
  private static boolean advanceTogether(List<Index> indices, int depth) {
    Index first = indices.get(0);
    return indices.stream().allMatch(index -> index.loops().size() > depth)
        && indices.stream()
            .allMatch(
                index ->
                    index.loops().get(depth).body().equals(first.loops().get(depth).body())
                        && index.steps().get(depth).equals(first.steps().get(depth))
                        && index.steps().get(depth) >= 0);
  }

  /** How far apart the indices can be while the loops above {@code depth} stand still. */
  private double window(Memory memory, List<Index> indices, int depth) {
    Type type = Type.integer(memory.addressWidth());
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    for (Index index : indices) {
      double low = (double) nearestToZero(index.constant() - indices.get(0).constant(), type);
      double high = low;
      for (int i = depth; i < index.loops().size(); i++) {
        double reach = index.steps().get(i) * (subscripts.mostTrips(index.loops().get(i)) - 1.0);
        low += Math.min(0, reach);
        high += Math.max(0, reach);
      }
      for (Map.Entry<Affine.Term, Long> term : index.others().entrySet()) {
        if (!isInvariant(term.getKey())) {
          Range range =
              subscripts.rangeOf(term.getKey()).scaled(BigInteger.valueOf(term.getValue()));
          low += range.min().doubleValue();
          high += range.max().doubleValue();
        }
      }
      lowest = Math.min(lowest, low);
      highest = Math.max(highest, high);
    }
    return highest - lowest;
  }

  /** Marks the elements that a write reaches, if constants and known trips decide them. */
  private static void cover(Memory memory, Index index, BitSet written) {
    long start = index.constant();
    var strides = new ArrayList<Stride>();
    for (int i = 0; i < index.loops().size(); i++) {
      long step = index.steps().get(i);
      long trips = index.loops().get(i).trips();
      if (step != 0) {
        if (trips == 0 || trips > MOST_COVERED) {
          return;
        }
        start += Math.min(0, step * (trips - 1));
        strides.add(new Stride(Math.abs(step), trips));
      }
    }
    strides.sort(Comparator.comparingLong(Stride::size));
    long run = 1;
    while (!strides.isEmpty() && strides.get(0).size() == run) {
      run *= strides.remove(0).count();
    }
    double runs = strides.stream().mapToDouble(Stride::count).reduce(1, (a, b) -> a * b);
    for (long number = 0;
        index.others().isEmpty() && runs <= MOST_RUNS && number < (long) runs;
        number++) {
      long first = start;
      long rest = number;
      for (Stride stride : strides) {
        first += rest % stride.count() * stride.size();
        rest /= stride.count();
      }
      first &= Type.integer(memory.addressWidth()).mask();
      written.set(
          (int) Math.min(first, memory.depth()), (int) Math.min(first + run, memory.depth()));
    }
  }
}
