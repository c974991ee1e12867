package lidc.ir.tune.queue;

import java.util.LinkedHashMap;
import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.depend.Affine;
import lidc.ir.depend.Dependences;
import lidc.ir.depend.Subscripts;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.structure.RegionEdits;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/** Gives a {@link LoadStoreQueue} to the reads that wait for writes which they seldom need. */
public final class BuildQueues implements TuningPass {
  private static final int MOST_DEPTH = 16;
  private static final int MOST_FORCED_DEPTH = Dependences.FAR - 1;

  /** A read is left to wait if the loop would be faster by less than this share without that. */
  private static final double LEAST_GAIN = 0.15;

  /** In one call, for each unit of cost. */
  private static final double LEAST_CYCLES_SAVED = 0.5;

  /** The share of reads that is taken to collide where there is no profile. */
  private static final double USUAL_COLLISIONS = 0.1;

  /** The cycles that the selects and the comparisons add between a read and its write. */
  private static final double OWN_DELAY = 1;

  /** The cycles of computing from which a pipelined operator is taken to be on the way. */
  private static final double PIPELINED = 3;

  @Override
  public String name() {
    return "build-queues";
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
    Wishes.Wish wish = tuning.wishes().of(Mechanism.QUEUE, hazards.loop.source());
    double free = hazards.freeInterval();
    double portsSpared = portsSpared(hazards, tuning);
    boolean sparesPort = portsSpared > LEAST_GAIN * free;
    List<Hazards.Held> served =
        hazards.held.stream()
            .filter(
                read ->
                    wish.isForced()
                        || sparesPort
                        || hazards.interval(read) > (1 + LEAST_GAIN) * free)
            .toList();
    if (served.isEmpty()) {
      return false;
    }
    double interval = sparesPort ? Math.max(1, free - portsSpared) : free;
    // The stages of a pipelined operator may be full, and then need a register on either side.
    boolean isPipelined =
        served.stream().anyMatch(read -> hazards.computing(read.read()) >= PIPELINED);
    int needed =
        (int) Math.ceil((hazards.roundTrip() + OWN_DELAY + (isPipelined ? 1 : 0)) / interval);
    int depth =
        wish.number("depth") > 0
            ? (int) Math.min(wish.number("depth"), MOST_FORCED_DEPTH)
            : sparesPort ? MOST_DEPTH : Math.max(1, Math.min(needed - 1, MOST_DEPTH));
    var lateAges = new LinkedHashMap<Instruction, Integer>();
    double stalls = 0;
    for (Hazards.Held read : served) {
      double computing = hazards.computing(read.read());
      int oldest =
          computing < Math.floor(interval)
              ? 0
              : Math.min(depth, (int) ((computing + OWN_DELAY) / Math.floor(interval)));
      lateAges.put(read.read(), oldest == 0 ? 0 : oldest + 1);
      stalls =
          Math.max(
              stalls,
              oldest == 0
                  ? 0
                  : collisions(hazards, read, oldest, tuning) * (computing + OWN_DELAY - interval));
    }
    double after = Math.max(interval + stalls, (hazards.roundTrip() + OWN_DELAY) / (depth + 1));
    double before = served.stream().mapToDouble(hazards::interval).max().orElse(free);
    long cost = (long) depth * hazards.writes.size() * (2L * served.size() + 2);
    boolean pays =
        before > (1 + LEAST_GAIN) * after
            && (before - after) * hazards.iterations() >= LEAST_CYCLES_SAVED * (double) cost;
    String remark =
        "%s of '%s' may need a recent write, so a queue holds the writes of the last %s and forwards them"
            .formatted(
                served.size() == 1 ? "a read" : served.size() + " reads",
                hazards.memory.name(),
                depth == 1 ? "iteration" : depth + " iterations");
    if (!(pays || wish.isForced())
        || !tuning.grant(wish, cost, hazards.loop.source().location(), remark)) {
      return false;
    }
    LoadStoreQueue.build(hazards, edits, new LoadStoreQueue.Plan(lateAges, depth, sparesPort));
    return true;
  }

  /** The cycles of an iteration that are saved if reads that match do not use their port. */
  private static double portsSpared(Hazards hazards, Tuning tuning) {
    int reads = hazards.accesses(hazards.loop, Opcode.READ).size();
    if (reads < 2
        || reads < hazards.freeInterval()
        || hazards.writes.stream().anyMatch(write -> WriteHistory.isDecidedLate(hazards, write))) {
      return 0;
    }
    return Math.min(
        reads - hazards.writes.size(),
        hazards.held.stream()
            .flatMap(read -> tuning.collisions(read.read()).stream())
            .mapToDouble(met -> met.shareWithin(MOST_DEPTH))
            .sum());
  }

  private static double collisions(
      Hazards hazards, Hazards.Held read, int iterations, Tuning tuning) {
    Subscripts subscripts = hazards.dependences.subscripts();
    Affine index = subscripts.of(read.read().operand(0));
    // Two indices that differ by a constant meet in every iteration, if they meet at all.
    boolean isCertain =
        read.distance() > 0
            && read.distance() <= iterations
            && index.terms().keySet().stream()
                .allMatch(
                    term ->
                        !(term instanceof Affine.Opaque opaque)
                            || hazards.places.isInvariant(opaque.value(), hazards.loop))
            && hazards.writes.stream()
                .anyMatch(
                    write ->
                        !hazards.places.of(write).isArm()
                            && subscripts.of(write.operand(0)).terms().equals(index.terms()));
    return tuning
        .collisions(read.read())
        .map(met -> met.shareWithin(iterations * hazards.writes.size()))
        .orElse(isCertain ? 1 : USUAL_COLLISIONS);
  }
}
