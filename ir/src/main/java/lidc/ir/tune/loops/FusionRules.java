package lidc.ir.tune.loops;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Affine;
import lidc.ir.depend.Shift;
import lidc.ir.depend.Subscripts;
import lidc.ir.region.Places;
import lidc.ir.region.Region;

/** Finds how two neighbouring loops may be fused, or why they may not. */
final class FusionRules {
  /** The most trips of either loop that stand outside the fused one, each as a copy. */
  private static final int MOST_PEELED = 4;

  /** Lowering tells no more accesses of one memory apart. */
  private static final int MOST_ACCESSES = 24;

  private final Round round;
  private final Neighbours loops;
  private final Region.Loop first;
  private final Region.Loop second;

  FusionRules(Round round, Neighbours loops) {
    this.round = round;
    this.loops = loops;
    first = loops.first();
    second = loops.second();
  }

  Optional<Fusion> find(Consumer<String> refusal) {
    Set<Value> results = Set.copyOf(round.results(first));
    List<Reduction> resumed =
        second.carried().stream()
            .filter(value -> results.contains(value.initial()))
            .flatMap(value -> Reduction.of(value, second).stream())
            .toList();
    String obstacle = obstacle(results, resumed);
    if (!obstacle.isEmpty()) {
      refusal.accept(obstacle);
      return Optional.empty();
    }
    long surplus = first.trips() - second.trips();
    for (long lead = Math.max(0, surplus);
        lead <= MOST_PEELED
            && lead - surplus <= MOST_PEELED
            && (first.trips() == 0 || lead < first.trips());
        lead++) {
      if (!mayMeet(new Shift(-Subscripts.UNBOUNDED, -lead - 1))) {
        var forwards = new Fusion(loops, lead, resumed, false, shared(lead, false));
        boolean mayMirror =
            lead == 0 && surplus == 0 && forwards.shared().isEmpty() && onlyReduces();
        Map<Instruction, Instruction> backwards = mayMirror ? shared(0, true) : Map.of();
        return Optional.of(
            backwards.isEmpty() ? forwards : new Fusion(loops, 0, resumed, true, backwards));
      }
    }
    refusal.accept(
        "the second loop may touch a word more than "
            + MOST_PEELED
            + " trips before the first is done with it");
    return Optional.empty();
  }

  /** Whether the second loop waits for the end of the first, as long as they are two. */
  boolean isSerial(Fusion fusion) {
    return !fusion.resumed().isEmpty()
        || conflicts()
            .anyMatch(pair -> round.dependences().mayMeetInOneIteration(pair.get(0), pair.get(1)));
  }

  private String obstacle(Set<Value> results, List<Reduction> resumed) {
    if (loops.isOpaque()) {
      return "the loops have a call, a volatile access or a claim on their dependences";
    }
    boolean areCounted = first.trips() > 0 && second.trips() > 0;
    if (areCounted ? Math.abs(first.trips() - second.trips()) > MOST_PEELED : !haveOneTest()) {
      return "the loops are not known to make about the same number of trips";
    }
    if (loops.isParted() || Steps.used(second).filter(results::contains).count() > resumed.size()) {
      return "the second loop needs what the first leaves at its end";
    }
    Map<Memory, Long> accesses =
        Stream.of(first, second)
            .flatMap(Steps::accesses)
            .collect(Collectors.groupingBy(Instruction::memory, Collectors.counting()));
    if (Stream.of(first, second)
        .flatMap(loop -> Steps.written(loop).stream())
        .anyMatch(memory -> accesses.getOrDefault(memory, 0L) > MOST_ACCESSES)) {
      return "the loops have more than " + MOST_ACCESSES + " accesses of one array";
    }
    return "";
  }

  private boolean haveOneTest() {
    return first.trips() == second.trips()
        && first.repeatsOn() == second.repeatsOn()
        && areTwins(first.condition(), second.condition(), 4);
  }

  /** Whether a value of the first loop and one of the second are equal in each trip. */
  private boolean areTwins(Value one, Value other, int depth) {
    Places places = round.dependences().places();
    if (places.isInvariant(one, first) || places.isInvariant(other, second)) {
      return one.equals(other) && places.isInvariant(one, first) && !(one instanceof Undefined);
    }
    if (depth == 0
        || !(one instanceof Instruction a && other instanceof Instruction b)
        || a.opcode() != b.opcode()
        || !a.type().equals(b.type())) {
      return false;
    }
    if (a.opcode().isPure()) {
      return IntStream.range(0, a.operands().size())
          .allMatch(i -> areTwins(a.operand(i), b.operand(i), depth - 1));
    }
    Optional<List<Object>> counter = counter(a, first);
    return counter.isPresent() && counter.equals(counter(b, second));
  }

  /** The initial value and the step. */
  private static Optional<List<Object>> counter(Instruction phi, Region.Loop loop) {
    return loop.carried().stream()
        .filter(value -> value.phi().equals(phi) && Subscripts.stepOf(value) != 0)
        .findFirst()
        .map(value -> List.of(value.initial(), Subscripts.stepOf(value)));
  }

  /** The pairs of an access of each loop to one memory, of which one at least writes. */
  private Stream<List<Instruction>> conflicts() {
    Map<Memory, List<Instruction>> later =
        Steps.accesses(second).collect(Collectors.groupingBy(Instruction::memory));
    return Steps.accesses(first)
        .flatMap(
            one ->
                later.getOrDefault(one.memory(), List.of()).stream()
                    .filter(other -> one.opcode() == Opcode.WRITE || other.opcode() == Opcode.WRITE)
                    .map(other -> List.of(one, other)));
  }

  private boolean mayMeet(Shift shift) {
    return conflicts()
        .anyMatch(
            pair ->
                round.dependences().mayMeetAcross(pair.get(0), first, pair.get(1), second, shift));
  }

  /** Whether the order of the second loop's trips is of no account. */
  private boolean onlyReduces() {
    List<Value> sums =
        second.carried().stream()
            .filter(value -> Reduction.of(value, second).isPresent())
            .map(Region.Carried::next)
            .toList();
    long counters =
        second.carried().stream()
            .filter(value -> Subscripts.stepOf(value) != 0 && value.initial() instanceof Constant)
            .count();
    return second.trips() > 0
        && Steps.written(second).isEmpty()
        && conflicts().findAny().isEmpty()
        && sums.size() + counters == second.carried().size()
        && sums.containsAll(round.results(second));
  }

  /** The reads of the second loop whose word the first has at hand in the same fused trip. */
  private Map<Instruction, Instruction> shared(long lead, boolean isMirrored) {
    var sources = new HashMap<Word, Instruction>();
    Map<Memory, Long> writes =
        Stream.of(first, second)
            .flatMap(Steps::accesses)
            .filter(access -> access.opcode() == Opcode.WRITE)
            .collect(Collectors.groupingBy(Instruction::memory, Collectors.counting()));
    plainAccesses(first)
        .filter(
            access ->
                !access.hasStrobes()
                    && writes.getOrDefault(access.memory(), 0L)
                        == (access.opcode() == Opcode.WRITE ? 1 : 0))
        .forEach(access -> sources.put(word(access, first, lead, 1), access));
    var shared = new LinkedHashMap<Instruction, Instruction>();
    for (Instruction read :
        plainAccesses(second).filter(access -> access.opcode() == Opcode.READ).toList()) {
      Instruction source =
          sources.get(
              isMirrored ? word(read, second, second.trips() - 1, -1) : word(read, second, 0, 1));
      if (source != null) {
        shared.put(read, source);
      }
    }
    return shared;
  }

  /** An index as a form in the trips of the fused loop. */
  private record Word(Memory memory, Map<Affine.Term, Long> others, long start, long stride) {}

  private Word word(Instruction access, Region.Loop loop, long firstTrip, int direction) {
    Affine index = round.dependences().subscripts().of(access.operand(0));
    var trip = new Affine.Iteration(loop.body());
    var others = new HashMap<>(index.terms());
    others.remove(trip);
    long mask = access.operand(0).type().mask();
    return new Word(
        access.memory(),
        others,
        (index.constant() + firstTrip * index.coefficient(trip)) & mask,
        (direction * index.coefficient(trip)) & mask);
  }

  /** Those that each trip makes once. */
  private static Stream<Instruction> plainAccesses(Region.Loop loop) {
    return loop.body().steps().stream()
        .filter(Region.Operation.class::isInstance)
        .flatMap(Steps::accesses);
  }
}
