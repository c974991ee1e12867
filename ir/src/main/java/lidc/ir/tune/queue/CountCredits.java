package lidc.ir.tune.queue;

import lidc.ir.depend.Affine;
import java.util.stream.Collectors;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Leeway;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.tune.Mechanism;
import lidc.ir.cdfg.Opcode;
import lidc.ir.region.Region;
import lidc.ir.structure.RegionEdits;
import lidc.ir.region.Regions;
import java.util.stream.Stream;
import lidc.ir.depend.Subscripts;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.tune.Wishes;

/**
 * Serves a read whose distance from the writes of its loop is an invariant, as in {@code a[i + m] =
 * f(a[i])}. Before the loop that distance is compared with powers of two; the result steers each read
 * to a load that has so many credits.
 */
public final class CountCredits implements TuningPass {
  private static final int MOST_CREDITS = 32;

  /** Credits are drained after each run of the loop, so a run must be this many round trips long. */
  private static final int LEAST_ROUND_TRIPS = 2;

  @Override
  public String name() {
    return "count-credits";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    Region body = Regions.of(function);
    var edits = new RegionEdits();
    boolean changed = false;
    for (Hazards hazards : Hazards.of(function, body, tuning)) {
      changed |= consider(hazards, edits, tuning);
    }
    if (changed) {
      edits.applyTo(function, body);
    }
    return changed;
  }

  private static boolean consider(Hazards hazards, RegionEdits edits, Tuning tuning) {
    Region.Loop loop = hazards.loop;
    Wishes.Wish wish = tuning.wishes().of(Mechanism.CREDITS, loop.source());
    int needed = (int) Math.ceil(hazards.roundTrip() / hazards.freeInterval());
    List<Instruction> reads = hazards.held.stream().filter(read -> read.distance() > 0 && read.distance() < needed).map(Hazards.Held::read).toList();
    var first = new Slice(value -> hazards.places.isInvariant(value, loop), step -> step.opcode().isPure(),
        loop.carried().stream().collect(Collectors.toMap(Region.Carried::phi, Region.Carried::initial)));
    boolean fits = !reads.isEmpty() && reads.stream().allMatch(read -> hazards.writes.stream().allMatch(write -> keepsItsDistance(hazards, write, read) && first.reaches(write.operand(0)) && first.reaches(read.operand(0))));
    boolean pays = hazards.trips(loop) >= LEAST_ROUND_TRIPS * hazards.roundTrip() && !tuning.wishes().of(Mechanism.QUEUE, loop.source()).isForced();
    int most = Math.min(MOST_CREDITS, Integer.highestOneBit(Math.max(1, needed - 1)) * 2);
    long cost = 4L * reads.size() * Integer.numberOfTrailingZeros(most);
    if (!fits || !(pays || wish.isForced()) || !tuning.grant(wish, cost, loop.source().location(),
        "the distance from a write of '" + hazards.memory.name() + "' to its read is known when the loop starts, so reads run ahead on up to " + most + " credits")) {
      return false;
    }
    for (Instruction read : reads) {
      var outside = new Steps(edits.before(loop), read.location());
      var gaps = new LinkedHashMap<Value, Long>();
      for (Instruction write : hazards.writes) {
        long stride = strideOf(hazards, read);
        Value ahead = first.copy((stride > 0 ? write : read).operand(0), outside);
        Value behind = first.copy((stride > 0 ? read : write).operand(0), outside);
        Type type = ahead.type();
        gaps.put(outside.emit(Opcode.ADD, type, outside.emit(Opcode.SUB, type, ahead, behind), new Constant(type, type.mask())), Math.abs(stride));
      }
      edits.replace(read, load(read, most, gaps, outside, new Steps(edits.before(hazards.stepOf(read, hazards.places.of(read).region())), read.location())));
    }
    return true;
  }

  /** Whether the two indices move by one stride, which is not 0, and by nothing else. */
  private static boolean keepsItsDistance(Hazards hazards, Instruction write, Instruction read) {
    Subscripts subscripts = hazards.dependences.subscripts();
    Affine these = subscripts.of(write.operand(0));
    Affine those = subscripts.of(read.operand(0));
    long stride = strideOf(hazards, read);
    return hazards.places.position(read) < hazards.places.position(write)
        && stride != 0 && Math.abs(stride) <= read.operand(0).type().mask() / MOST_CREDITS && stride == strideOf(hazards, write)
        && !these.terms().equals(those.terms())
        && Stream.of(these, those).flatMap(index -> index.terms().keySet().stream())
            .allMatch(term -> !(term instanceof Affine.Opaque opaque) || (hazards.places.isInvariant(opaque.value(), hazards.loop) && !(opaque.value() instanceof Undefined)));
  }

  private static long strideOf(Hazards hazards, Instruction access) {
    long stride = hazards.dependences.subscripts().of(access.operand(0)).coefficient(new Affine.Iteration(hazards.loop.body()));
    Type type = access.operand(0).type();
    return new Constant(type, stride & type.mask()).signed();
  }

  /**
   * A read with as many credits as the gaps allow, up to {@code credits}.
   *
   * @param gaps for each write, how many words lie between it and the read, and the stride of both
   */
  private static Value load(Instruction read, int credits, Map<Value, Long> gaps, Steps outside, Steps steps) {
    if (credits == 1) {
      return steps.read(read, Leeway.NONE);
    }
    Value isTooNear = outside.reduce(Opcode.OR, gaps.entrySet().stream()
        .map(gap -> outside.emit(Opcode.ULT, Type.I1, gap.getKey(), new Constant(gap.getKey().type(), gap.getValue() * (credits - 1)))).toList());
    Steps near = steps.arm();
    Steps far = steps.arm();
    return steps.steer(isTooNear, near.list(), load(read, credits / 2, gaps, outside, near), far.list(), far.read(read, new Leeway(credits, 1)), true);
  }
}
