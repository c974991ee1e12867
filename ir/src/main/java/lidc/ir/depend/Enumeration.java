package lidc.ir.depend;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Places;
import lidc.ir.region.Region;

/**
 * Works out an access's index in each iteration of its innermost loop, if only that loop's counters
 * and constants decide it. That serves subscripts that are not affine, and tests that guard an
 * access; a test that depends on data counts as passed.
 */
final class Enumeration {
  /** The index in an iteration that does not make the access. */
  private static final long NO_INDEX = -1;

  private static final long MOST_TRIPS = 1 << 13;
  private static final int MOST_OPERATIONS = 40;

  private final Places places;
  private final Map<Instruction, Optional<long[]>> indices = new HashMap<>();

  Enumeration(Places places) {
    this.places = places;
  }

  /** False if two accesses with one innermost loop are sure not to meet at that shift in it. */
  boolean mayMeet(Instruction first, Instruction second, Shift shift) {
    long[] these = indices.computeIfAbsent(first, this::indicesOf).orElse(null);
    long[] those = indices.computeIfAbsent(second, this::indicesOf).orElse(null);
    if (these == null || those == null) {
      return true;
    }
    if (shift.least() == shift.most()) {
      return IntStream.range(0, these.length)
          .anyMatch(
              n ->
                  n + shift.least() >= 0
                      && n + shift.least() < those.length
                      && these[n] != NO_INDEX
                      && these[n] == those[n + (int) shift.least()]);
    }
    var iterations = new HashMap<Long, TreeSet<Long>>();
    IntStream.range(0, those.length)
        .filter(n -> those[n] != NO_INDEX)
        .forEach(n -> iterations.computeIfAbsent(those[n], index -> new TreeSet<>()).add((long) n));
    return IntStream.range(0, these.length)
        .anyMatch(
            n -> {
              TreeSet<Long> same = iterations.get(these[n]);
              Long next = same == null ? null : same.ceiling(n + shift.least());
              return next != null && next <= n + shift.most();
            });
  }

  private Optional<long[]> indicesOf(Instruction access) {
    Places.Place place = places.of(access);
    Region.Loop loop = place.loops().get(place.loops().size() - 1);
    var program = new LinkedHashSet<Instruction>();
    if (loop.trips() == 0
        || loop.trips() > MOST_TRIPS
        || !collect(access.operand(0), loop, program, MOST_OPERATIONS)) {
      return Optional.empty();
    }
    var guards = new LinkedHashMap<Value, Long>();
    for (Places.Place arm :
        place.path().subList(places.of(loop.body()).path().size(), place.path().size())) {
      if (arm.step() instanceof Region.Conditional test
          && collect(test.condition(), loop, program, MOST_OPERATIONS)) {
        guards.put(test.condition(), arm.region().equals(test.ifTrue()) ? 1L : 0L);
      }
    }
    long[] all = new long[(int) loop.trips()];
    var values = new HashMap<Value, Long>();
    for (int n = 0; n < all.length; n++) {
      for (Instruction step : program) {
        values.put(step, evaluate(step, n, values));
      }
      boolean runs =
          guards.entrySet().stream()
              .allMatch(guard -> bits(guard.getKey(), values) == guard.getValue());
      all[n] = runs ? bits(access.operand(0), values) : NO_INDEX;
    }
    return Optional.of(all);
  }

  /** Adds what computes a value, operands first, and says whether that is all that it needs. */
  private boolean collect(Value value, Region.Loop loop, Set<Instruction> program, int depth) {
    if (!(value instanceof Instruction step) || program.contains(step)) {
      return value instanceof Constant || value instanceof Instruction;
    }
    boolean isKnown =
        depth > 0
            && program.size() < MOST_OPERATIONS
            && (step.opcode().isPure()
                ? step.operands().stream()
                    .allMatch(operand -> collect(operand, loop, program, depth - 1))
                : places.of(step).region().equals(loop.body())
                    && places
                        .asCarried(step)
                        .filter(
                            counter ->
                                counter.initial() instanceof Constant
                                    && Subscripts.stepOf(counter) != 0)
                        .isPresent());
    return isKnown && program.add(step);
  }

  private long evaluate(Instruction step, int iteration, Map<Value, Long> values) {
    if (step.opcode() == Opcode.PHI) {
      Region.Carried counter = places.asCarried(step).orElseThrow();
      return (bits(counter.initial(), values) + iteration * Subscripts.stepOf(counter))
          & step.type().mask();
    }
    IntToLongFunction operand = i -> i < step.operands().size() ? bits(step.operand(i), values) : 0;
    return Arithmetic.evaluate(
        step.opcode(),
        step.type(),
        step.operand(0).type(),
        operand.applyAsLong(0),
        operand.applyAsLong(1),
        operand.applyAsLong(2));
  }

  private static long bits(Value value, Map<Value, Long> values) {
    return value instanceof Constant constant ? constant.bits() : requireNonNull(values.get(value));
  }
}
