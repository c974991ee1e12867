package lidc.ir.tune.queue;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Leeway;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Affine;
import lidc.ir.depend.Subscripts;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.structure.RegionEdits;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/**
 * Serves a read whose distance from the writes of its loop is an invariant, as in {@code a[i + m] =
 * f(a[i])}. That distance is worked out before the loop, and says how many of its credits the read
 * must leave unused.
 */
public final class CountCredits implements TuningPass {
  private static final int MOST_CREDITS = 32;

  /**
   * Credits are drained after each run of the loop, so a run must be this many round trips long.
   */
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
    List<Instruction> reads =
        hazards.held.stream()
            .filter(read -> read.distance() > 0 && read.distance() < needed)
            .map(Hazards.Held::read)
            .toList();
    var first =
        new Slice(
            value -> hazards.places.isInvariant(value, loop),
            step -> step.opcode().isPure(),
            loop.carried().stream()
                .collect(Collectors.toMap(Region.Carried::phi, Region.Carried::initial)));
    boolean fits =
        !reads.isEmpty()
            && reads.stream()
                .allMatch(
                    read ->
                        hazards.writes.stream()
                            .allMatch(
                                write ->
                                    keepsItsDistance(hazards, write, read)
                                        && first.reaches(write.operand(0))
                                        && first.reaches(read.operand(0))));
    boolean pays =
        hazards.trips(loop) >= LEAST_ROUND_TRIPS * hazards.roundTrip()
            && !tuning.wishes().of(Mechanism.QUEUE, loop.source()).isForced();
    int most = Math.min(MOST_CREDITS, Integer.highestOneBit(needed) * 2);
    long cost = 4L * reads.size();
    if (!fits
        || !(pays || wish.isForced())
        || !tuning.grant(
            wish,
            cost,
            loop.source().location(),
            "the distance from a write of '"
                + hazards.memory.name()
                + "' to its read is known when the loop starts, so reads run ahead on up to "
                + most
                + " credits")) {
      return false;
    }
    for (Instruction read : reads) {
      Value withheld =
          withheld(hazards, read, most, first, new Steps(edits.before(loop), read.location()));
      var steps =
          new Steps(
              edits.before(hazards.stepOf(read, hazards.places.of(read).region())),
              read.location());
      Instruction ahead = steps.read(read, new Leeway(most, 1));
      ahead.addOperand(withheld);
      edits.replace(read, ahead);
    }
    return true;
  }

  /** How many of {@code most} credits, a power of two, the nearest write does not allow. */
  private static Value withheld(
      Hazards hazards, Instruction read, int most, Slice first, Steps steps) {
    long stride = strideOf(hazards, read);
    Type type = read.operand(0).type();
    Value wordsBetween =
        hazards.writes.stream()
            .<Value>map(
                write -> {
                  Value ahead = first.copy((stride > 0 ? write : read).operand(0), steps);
                  Value behind = first.copy((stride > 0 ? read : write).operand(0), steps);
                  return steps.emit(
                      Opcode.ADD,
                      type,
                      ahead,
                      steps.emit(Opcode.XOR, type, behind, new Constant(type, type.mask())));
                })
            .reduce((a, b) -> steps.select(steps.emit(Opcode.ULT, Type.I1, a, b), a, b))
            .orElseThrow();
    // A stride is rounded up to a power of two, which gives fewer credits.
    Value iterationsBetween =
        steps.emit(
            Opcode.LSHR,
            type,
            wordsBetween,
            new Constant(type, Long.SIZE - Long.numberOfLeadingZeros(Math.abs(stride) - 1)));
    Type count = Type.integer(Integer.numberOfTrailingZeros(most));
    Value lacking =
        steps.emit(
            Opcode.XOR,
            count,
            steps.emit(Opcode.TRUNC, count, iterationsBetween),
            new Constant(count, count.mask()));
    return steps.select(
        steps.emit(Opcode.ULT, Type.I1, iterationsBetween, new Constant(type, most)),
        lacking,
        new Constant(count, 0));
  }

  /** Whether the two indices move by one stride, which is not 0, and by nothing else. */
  private static boolean keepsItsDistance(Hazards hazards, Instruction write, Instruction read) {
    Subscripts subscripts = hazards.dependences.subscripts();
    Affine these = subscripts.of(write.operand(0));
    Affine those = subscripts.of(read.operand(0));
    long stride = strideOf(hazards, read);
    return hazards.places.position(read) < hazards.places.position(write)
        && stride != 0
        && Math.abs(stride) <= read.operand(0).type().mask() / MOST_CREDITS
        && stride == strideOf(hazards, write)
        && !these.terms().equals(those.terms())
        && Stream.of(these, those)
            .flatMap(index -> index.terms().keySet().stream())
            .allMatch(
                term ->
                    !(term instanceof Affine.Opaque opaque)
                        || (hazards.places.isInvariant(opaque.value(), hazards.loop)
                            && !(opaque.value() instanceof Undefined)));
  }

  private static long strideOf(Hazards hazards, Instruction access) {
    long stride =
        hazards
            .dependences
            .subscripts()
            .of(access.operand(0))
            .coefficient(new Affine.Iteration(hazards.loop.body()));
    Type type = access.operand(0).type();
    return new Constant(type, stride & type.mask()).signed();
  }
}
