package lidc.ir.tune.nest;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Claim;
import lidc.ir.depend.Dependences;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.Wishes;
import org.jspecify.annotations.Nullable;

/** One function as the rewrites of nests see it. The costly analyses are made on first use. */
final class Survey {
  /** Each pair of accesses is tested. */
  private static final int MOST_ACCESSES = 48;

  private final Function function;
  private final Tuning tuning;
  private final Region body;
  private final Places places;
  private @Nullable Dependences dependences;
  private @Nullable LoopForest forest;

  Survey(Function function, Tuning tuning) {
    this.function = function;
    this.tuning = tuning;
    body = Regions.of(function);
    places = new Places(body);
  }

  Tuning tuning() {
    return tuning;
  }

  Region body() {
    return body;
  }

  Places places() {
    return places;
  }

  Dependences dependences() {
    if (dependences == null) {
      dependences = new Dependences(function, body);
    }
    return dependences;
  }

  /** The values of a loop that are used after it. */
  List<Instruction> resultsOf(Region.Loop loop) {
    LoopForest loops = forest != null ? forest : LoopForest.of(function);
    forest = loops;
    Set<Instruction> own = Steps.defined(List.of(loop));
    Loop blocks =
        own.stream()
            .map(value -> requireNonNull(loops.loopOf(value.block())))
            .max(Comparator.comparingInt(around -> around.blocks().size()))
            .orElse(null);
    return own.stream()
        .filter(
            value ->
                value.users().stream()
                    .anyMatch(user -> !requireNonNull(blocks).contains(user.block())))
        .toList();
  }

  /** The loop directly around another. */
  Optional<Region.Loop> around(Region.Loop loop) {
    List<Region.Loop> loops = places.of(loop.body()).loops();
    return loops.size() > 1 ? Optional.of(loops.get(loops.size() - 2)) : Optional.empty();
  }

  /** What the user wants of some loops together: a ban on one of them wins. */
  Wishes.Wish wish(Mechanism mechanism, List<Region.Loop> loops) {
    List<Wishes.Wish> wishes =
        loops.stream().map(loop -> tuning.wishes().of(mechanism, loop.source())).toList();
    return Stream.concat(
            wishes.stream().filter(Wishes.Wish::isForbidden),
            wishes.stream().filter(Wishes.Wish::isForced))
        .findFirst()
        .orElse(wishes.get(0));
  }

  /** Whether the user forces one of some mechanisms on one of some loops. */
  boolean isForced(List<Region.Loop> loops, Mechanism... mechanisms) {
    return Arrays.stream(mechanisms).anyMatch(mechanism -> wish(mechanism, loops).isForced());
  }

  /** Whether two accesses are of one memory, and at least one of them writes. */
  static boolean conflict(Instruction first, Instruction second) {
    return first.memory().equals(second.memory())
        && (first.opcode() == Opcode.WRITE || second.opcode() == Opcode.WRITE);
  }

  /** Gives the reason why a wish is not granted, and nothing as the result. */
  <T> Optional<T> refuse(Wishes.Wish wish, String reason) {
    tuning.wishes().refuse(wish, reason);
    return Optional.empty();
  }

  /**
   * Why the iterations of a loop and of those inside it must keep their order, whatever their
   * subscripts.
   */
  static Optional<String> fixedOrder(Region.Loop loop) {
    if (loop.body()
        .operations()
        .anyMatch(step -> step.isVolatile() || step.opcode() == Opcode.CALL)) {
      return Optional.of("the loop prints, calls a function or has a volatile access");
    }
    if (Steps.all(List.of(loop))
        .anyMatch(
            step ->
                step instanceof Region.Loop inner
                    && (!Claim.of(inner.source()).isEmpty() || hasHistory(inner)))) {
      return Optional.of("the loop has a dependence pragma, or has been rewritten in another way");
    }
    return Steps.accesses(List.of(loop)).size() > MOST_ACCESSES
        ? Optional.of("the loop has over " + MOST_ACCESSES + " accesses")
        : Optional.empty();
  }

  /** Whether a loop keeps values of earlier iterations in a queue. */
  private static boolean hasHistory(Region.Loop loop) {
    Set<Value> links =
        loop.carried().stream()
            .filter(value -> value.initial() instanceof Undefined)
            .map(Region.Carried::phi)
            .collect(Collectors.toSet());
    return loop.carried().stream()
        .anyMatch(value -> links.contains(value.phi()) && links.contains(value.next()));
  }
}
