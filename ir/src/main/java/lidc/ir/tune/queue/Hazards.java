package lidc.ir.tune.queue;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Claim;
import lidc.ir.depend.Dependences;
import lidc.ir.depend.Distances;
import lidc.ir.depend.Wait;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.tune.Latency;
import lidc.ir.tune.Tuning;

/** The reads of one memory that wait for writes in an innermost loop, and what that costs. */
final class Hazards {
  /** What is assumed of a loop whose trips are not known. */
  private static final double USUAL_TRIPS = 64;

  private static final int MOST_WRITES = 4;
  private static final int MOST_READS = 10;

  /**
   * A read that may need a write of the loop.
   *
   * @param distance the fewest iterations between them; 0 if it is only in different runs of the
   *     loop
   * @param byWrite the same distance for each write that has one
   * @param drainsEvery after how many iterations it waits for all writes so far; may be infinite
   */
  record Held(
      Instruction read, int distance, double drainsEvery, Map<Instruction, Integer> byWrite) {}

  final Dependences dependences;
  final Places places;
  final Region.Loop loop;
  final Memory memory;
  final List<Instruction> writes;

  /** The loop, last, and those around it that write the memory nowhere else. */
  final List<Region.Loop> nest;

  final List<Held> held = new ArrayList<>();
  private final Tuning tuning;
  private final Map<Value, Double> times;

  private Hazards(Dependences dependences, Region.Loop loop, Memory memory, Tuning tuning) {
    this.dependences = dependences;
    this.loop = loop;
    this.memory = memory;
    this.tuning = tuning;
    places = dependences.places();
    writes = accesses(loop, Opcode.WRITE);
    List<Region.Loop> around = places.of(loop.body()).loops();
    int outermost = around.size() - 1;
    while (outermost > 0
        && around
                .get(outermost - 1)
                .body()
                .operations()
                .filter(step -> step.writtenMemories().contains(memory))
                .count()
            == writes.size()) {
      outermost--;
    }
    nest = around.subList(outermost, around.size());
    for (Instruction read : accesses(loop, Opcode.READ)) {
      survey(read, outermost);
    }
    times = timesAfter(held.stream().map(Held::read).toList());
  }

  /** For each memory of each innermost loop, unless its accesses must stay as they are. */
  static List<Hazards> of(Function function, Region body, Tuning tuning) {
    var dependences = new Dependences(function, body);
    var all = new ArrayList<Hazards>();
    for (Region.Loop loop : dependences.places().loops()) {
      if (dependences.places().isInnermost(loop)) {
        loop.body()
            .operations()
            .filter(step -> step.opcode() == Opcode.WRITE)
            .map(Instruction::memory)
            .distinct()
            .filter(memory -> isPlain(loop, memory))
            .map(memory -> new Hazards(dependences, loop, memory, tuning))
            .filter(hazards -> !hazards.held.isEmpty())
            .forEach(all::add);
      }
    }
    return all;
  }

  private static boolean isPlain(Region.Loop loop, Memory memory) {
    List<Instruction> own =
        loop.body()
            .operations()
            .filter(
                step ->
                    (step.opcode() == Opcode.READ || step.opcode() == Opcode.WRITE)
                        && step.memory().equals(memory))
            .toList();
    long writes = own.stream().filter(access -> access.opcode() == Opcode.WRITE).count();
    // Forwarding compares words, but a read must also keep away from the rest of its element.
    return memory.lanes() == 1
        && writes <= MOST_WRITES
        && own.size() - writes <= MOST_READS
        && own.stream()
            .noneMatch(
                access ->
                    access.isVolatile() || access.hasStrobes() || access.leeway().distance() > 1)
        && loop.body()
            .operations()
            .noneMatch(step -> step.opcode() == Opcode.CALL && step.external() == null)
        && Claim.of(loop.source()).stream().noneMatch(claim -> claim.names(memory));
  }

  List<Instruction> accesses(Region.Loop within, Opcode kind) {
    return within
        .body()
        .operations()
        .filter(step -> step.opcode() == kind && step.memory().equals(memory))
        .toList();
  }

  private void survey(Instruction read, int outermost) {
    var distances = new Distances(dependences, any -> true);
    List<Wait> waits =
        writes.stream()
            .flatMap(write -> distances.between(write, read, outermost).stream())
            .toList();
    var byWrite = new HashMap<Instruction, Integer>();
    waits.stream()
        .filter(wait -> wait.level().equals(loop.body()))
        .forEach(wait -> byWrite.put(wait.before(), wait.distance()));
    writes.stream()
        .filter(write -> meetsAtOnce(write, read))
        .forEach(write -> byWrite.put(write, 1));
    int distance = byWrite.values().stream().min(Integer::compare).orElse(0);
    if (distance > 0 || !waits.isEmpty()) {
      held.add(
          new Held(
              read,
              distance,
              waits.stream()
                  .filter(wait -> !wait.level().equals(loop.body()) && wait.distance() == 1)
                  .mapToDouble(wait -> iterationsIn(wait.level()))
                  .min()
                  .orElse(Double.POSITIVE_INFINITY),
              byWrite));
    }
  }

  /** Whether the read may need a write of its own iteration. */
  boolean meetsAtOnce(Instruction write, Instruction read) {
    return places.position(write) < places.position(read)
        && dependences.mayMeetInOneIteration(write, read);
  }

  /** Follows the words that are read through their iteration, and through the next. */
  private Map<Value, Double> timesAfter(List<Instruction> reads) {
    Latency latency = tuning.latency();
    Map<Value, Double> own = latency.after(reads, loop.body());
    var all = new HashMap<>(own);
    for (Region.Carried value : loop.carried()) {
      Double ready = own.get(value.next());
      if (ready != null) {
        latency
            .after(List.of(value.phi()), loop.body())
            .forEach((later, time) -> all.merge(later, Math.max(0, ready + time - 1), Math::max));
      }
    }
    return all;
  }

  /** Whether a value needs a word of a held read. */
  boolean isLate(Value value) {
    return times.containsKey(value);
  }

  /** From a word that is read until it is known what to write. */
  double computing(Instruction read) {
    return untilWrites(writes, timesAfter(List.of(read)));
  }

  private static double untilWrites(List<Instruction> writes, Map<Value, Double> ready) {
    return writes.stream().mapToDouble(write -> ready.getOrDefault(write, 1.0) - 1).max().orElse(0);
  }

  /** From a read's start until the write that follows from it can be read. */
  double roundTrip() {
    return roundTrip(writes);
  }

  private double roundTrip(List<Instruction> some) {
    return Math.ceil(tuning.latency().of(held.get(0).read()) + untilWrites(some, times) + 0.5)
        + accesses(loop, Opcode.READ).size()
        - 1;
  }

  /** The interval of the loop if no read had to wait. */
  double freeInterval() {
    double addresses =
        Stream.concat(writes.stream(), held.stream().map(Held::read))
            .map(access -> times.get(access.operand(0)))
            .filter(Objects::nonNull)
            .mapToDouble(time -> time + 1)
            .max()
            .orElse(0);
    return Math.ceil(
        Math.max(
            Math.max((double) Latency.portInterval(loop), tuning.latency().recurrence(loop)),
            addresses));
  }

  /** The cycles that an iteration takes for the sake of one read. */
  double interval(Held read) {
    return Math.max(
            freeInterval(),
            read.byWrite().entrySet().stream()
                .mapToDouble(near -> roundTrip(List.of(near.getKey())) / near.getValue())
                .max()
                .orElse(0))
        + (read.distance() == 1 ? 0 : roundTrip() / Math.max(1, read.drainsEvery()));
  }

  double trips(Region.Loop of) {
    return tuning
        .trips(of)
        .orElse(Math.min(USUAL_TRIPS, (double) dependences.subscripts().mostTrips(of)));
  }

  /** Of one call. */
  double iterations() {
    return iterationsIn(places.of(loop.body()).path().get(0).region());
  }

  private double iterationsIn(Region level) {
    return places.of(loop.body()).loops().stream()
        .skip(places.of(level).loops().size())
        .mapToDouble(this::trips)
        .reduce(1, (a, b) -> a * b);
  }

  /** The step of a region that is, or holds, an instruction inside it. */
  Region.Step stepOf(Instruction instruction, Region region) {
    List<Places.Place> path = places.of(instruction).path();
    int depth = places.of(region).path().size();
    return depth < path.size()
        ? requireNonNull(path.get(depth).step())
        : region.steps().stream()
            .filter(new Region.Operation(instruction)::equals)
            .findFirst()
            .orElseThrow();
  }
}
