package lidc.ir.tune.steering;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Dependences;
import lidc.ir.flow.DominatorTree;
import lidc.ir.opt.Recurrences;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.tune.Tuning;
import org.jspecify.annotations.Nullable;

/** What both passes ask of a function before they change it. Each answer is worked out once. */
final class Survey {
  /** Larger loops are left alone, which keeps the passes near-linear. */
  private static final int MOST_OPERATIONS = 400;

  /** With more accesses than this, a memory is taken to keep all their order. */
  private static final int MOST_PAIRS = 64;

  /** Without a profile: a loop inside another is often short, and is paid for on each entry. */
  private static final int USUAL_INNER_TRIPS = 4;

  private static final int USUAL_TRIPS = 16;

  /** A write that a read must wait for, that many iterations before it. */
  record Hazard(Instruction write, int distance) {}

  final Tuning tuning;
  final Region body;
  final Places places;
  private final Function function;
  private final Map<Instruction, Double> latencies = new HashMap<>();
  private final Map<List<Object>, List<Hazard>> hazards = new HashMap<>();
  private @Nullable Dependences dependences;
  private @Nullable Set<Value> unknowns;
  private @Nullable Recurrences recurrences;

  Survey(Function function, Tuning tuning) {
    this.function = function;
    this.tuning = tuning;
    body = Regions.of(function);
    places = new Places(body);
  }

  static boolean isSmall(Region region) {
    return region.operations().limit(MOST_OPERATIONS + 1).count() <= MOST_OPERATIONS;
  }

  Dependences dependences() {
    dependences = dependences != null ? dependences : new Dependences(function, body);
    return dependences;
  }

  Set<Value> unknowns() {
    unknowns = unknowns != null ? unknowns : Unknowns.of(function, places);
    return unknowns;
  }

  boolean isOnRecurrence(Instruction value) {
    Recurrences known =
        recurrences != null ? recurrences : new Recurrences(DominatorTree.of(function));
    recurrences = known;
    return value.operands().stream().anyMatch(operand -> known.isCarried(operand, value));
  }

  double latency(Instruction instruction) {
    return latencies.computeIfAbsent(instruction, tuning.latency()::of);
  }

  double trips(Region.Loop loop) {
    return tuning
        .trips(loop)
        .orElse(places.of(loop.body()).loops().size() > 1 ? USUAL_INNER_TRIPS : USUAL_TRIPS);
  }

  /**
   * The writes of a loop that one of its reads waits for; all, if it {@code isBlind} to indices.
   */
  List<Hazard> hazards(Instruction read, Region.Loop loop, boolean isBlind) {
    return hazards.computeIfAbsent(
        List.of(read, loop.body(), isBlind),
        key -> {
          List<Instruction> accesses =
              loop.body()
                  .operations()
                  .filter(
                      step ->
                          (step.opcode() == Opcode.READ || step.opcode() == Opcode.WRITE)
                              && step.memory().equals(read.memory()))
                  .toList();
          List<Instruction> writes =
              accesses.stream().filter(step -> step.opcode() == Opcode.WRITE).toList();
          boolean isChained =
              isBlind || writes.size() * (accesses.size() - writes.size()) > MOST_PAIRS;
          var found = new ArrayList<Hazard>();
          for (Instruction write : writes) {
            if (places.position(write) < places.position(read)
                && (isChained || dependences().mayMeetInOneIteration(write, read))) {
              found.add(new Hazard(write, 0));
            } else {
              OptionalInt distance =
                  isChained ? OptionalInt.of(1) : dependences().leastDistance(write, read, loop);
              distance.ifPresent(
                  least -> found.add(new Hazard(write, Math.max(least, read.leeway().distance()))));
            }
          }
          return found;
        });
  }
}
