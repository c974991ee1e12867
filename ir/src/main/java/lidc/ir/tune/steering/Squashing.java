package lidc.ir.tune.steering;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Claim;
import lidc.ir.region.Region;

/**
 * How a loop can run iterations that may turn out wrong. It always guesses that it repeats, and may
 * guess some tests of its body too. A wrong iteration must not store, must end, and must not steer
 * by a word that it has read.
 */
final class Squashing {
  /** A test's likely outcome, and the share of iterations that have the other. */
  record Guess(boolean outcome, double missRate) {
    double chance() {
      return outcome ? 1 - missRate : missRate;
    }
  }

  private final Survey survey;
  private final Region.Loop loop;
  private final Map<Instruction, Guess> guesses;
  private final Set<Value> unknowns;
  private final Set<Instruction> flattened = new HashSet<>();
  private final List<Region.Step> head;

  private final List<Choice> choices = new ArrayList<>();

  /** The guessed tests stand in the loop's own body, are never X, and are in program order. */
  Squashing(Survey survey, Region.Loop loop, Map<Instruction, Guess> guesses) {
    this.survey = survey;
    this.loop = loop;
    this.guesses = guesses;
    unknowns = Unknowns.whenSquashed(loop, survey.places, guesses.keySet(), survey.unknowns());
    Set<Value> needed = sameIteration(guesses.keySet());
    head =
        loop.body().steps().stream()
            .filter(step -> Slices.definedBy(step).anyMatch(needed::contains))
            .toList();
    Set<Value> feeding =
        Slices.feeding(
            Stream.concat(guesses.keySet().stream(), Stream.of(loop.condition())).toList(),
            loop,
            survey.places);
    Slices.conditionals(new Region(head))
        .forEach(conditional -> Slices.definedBy(conditional).forEach(feeding::add));
    Slices.conditionals(loop.body())
        .filter(conditional -> isUnknown(conditional.condition()))
        .flatMap(Slices::definedBy)
        .filter(feeding::contains)
        .forEach(flattened::add);
  }

  Region.Loop loop() {
    return loop;
  }

  Map<Instruction, Guess> guesses() {
    return guesses;
  }

  /** The steps that the guessed tests need. They come first, since each store waits for those. */
  List<Region.Step> head() {
    return head;
  }

  /** The selects on a guess whose unlikely operand is slow. */
  List<Choice> choices() {
    return choices;
  }

  /** Takes those of {@code waiting} that belong among the {@link #choices}. */
  void steer(List<Choice> waiting) {
    for (Choice choice : waiting) {
      Guess guess = guesses.get(choice.condition());
      if (guess != null && guess.outcome() != choice.slowOn()) {
        choices.add(choice);
      }
    }
  }

  boolean isUnknown(Value value) {
    return unknowns.contains(value);
  }

  /** Whether both arms must run, since a test needs the conditional before it may be steered. */
  boolean flattens(Region.Conditional conditional) {
    return Slices.definedBy(conditional).anyMatch(flattened::contains);
  }

  /** Why the loop cannot speculate in this way, if it cannot. */
  Optional<String> obstacle() {
    Set<Memory> written =
        Slices.accesses(loop.body(), Opcode.WRITE).stream()
            .map(Instruction::memory)
            .collect(Collectors.toSet());
    List<Instruction> dependent =
        Slices.accesses(loop.body(), Opcode.READ).stream()
            .filter(read -> written.contains(read.memory()))
            .toList();
    if (loop.body()
        .operations()
        .anyMatch(step -> step.opcode() == Opcode.CALL || step.isVolatile())) {
      return Optional.of("the loop calls a function, prints or makes a volatile access");
    }
    if (!Claim.of(loop.source()).isEmpty()) {
      return Optional.of("what the loop claims of its dependences need not hold past its end");
    }
    if (Slices.holdsLoop(loop.body())
        && !(dependent.isEmpty() && loop.body().steps().stream().allMatch(this::keepsLoopsSafe))) {
      return Optional.of("an inner loop might not end in an iteration that is squashed");
    }
    if (dependent.stream().anyMatch(read -> isUnknown(read.operand(0)))) {
      return Optional.of("the loop reads an array that it writes, at an index that it has read");
    }
    return headNeedsStore()
        ? Optional.of("a test needs a store of its own iteration")
        : Optional.empty();
  }

  /** An inner loop may stand in the unlikely arm of the last guess before it, and only read. */
  private boolean keepsLoopsSafe(Region.Step step) {
    if (!(step instanceof Region.Conditional conditional)) {
      return step instanceof Region.Operation;
    }
    if (!Slices.holdsLoop(new Region(List.of(step)))) {
      return true;
    }
    Guess guess = guesses.get(conditional.condition());
    if (guess == null) {
      return false;
    }
    Region rare = guess.outcome() ? conditional.ifFalse() : conditional.ifTrue();
    int own = survey.places.position(conditional.condition());
    Set<Value> needed = sameIteration(Slices.usedBy(step));
    return !Slices.holdsLoop(guess.outcome() ? conditional.ifTrue() : conditional.ifFalse())
        && Slices.accesses(rare, Opcode.WRITE).isEmpty()
        && guesses.keySet().stream()
            .noneMatch(test -> survey.places.position(test) > own && needed.contains(test));
  }

  private boolean headNeedsStore() {

    List<Instruction> writes = Slices.accesses(loop.body(), Opcode.WRITE);
    return Slices.accesses(new Region(head), Opcode.READ).stream()
        .anyMatch(
            read ->
                writes.stream()
                    .anyMatch(
                        write ->
                            survey.places.position(write) < survey.places.position(read)
                                && survey.dependences().mayMeetInOneIteration(write, read)));
  }

  /** Some values, and all that the steps which define them use. */
  private Set<Value> sameIteration(Collection<? extends Value> wanted) {
    var needed = new HashSet<Value>(wanted);
    List<Region.Step> steps = loop.body().steps();
    for (int i = steps.size() - 1; i >= 0; i--) {
      if (Slices.definedBy(steps.get(i)).anyMatch(needed::contains)) {
        needed.addAll(Slices.usedBy(steps.get(i)));
      }
    }
    return needed;
  }
}
