package lidc.ir.tune.steering;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Fact;
import lidc.ir.profile.Outcomes;
import lidc.ir.region.Region;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the time of a loop's iterations, or of a function's calls, by following a few of them.
 * Each value is ready as soon as its operands are, buffers never fill, and each condition is true
 * as often as the profile says.
 */
final class Pacing {
  private static final int WARM_UP = 8;
  private static final int MEASURED = 40;
  private static final double EVEN_ODDS = 0.5;

  /** Rounding forgives this part of a cycle. */
  private static final double TOLERANCE = 0.01;

  /** The part of a cycle in which an exit test reaches all that it steers. */
  private static final double STEERING = 0.2;

  /** An operand that comes this much after the others is worth not waiting for. */
  private static final double LEAST_WAIT = 1;

  private final Survey survey;
  private final Region.@Nullable Loop loop;
  private final @Nullable Squashing squashing;
  private final Map<Instruction, Choice> early = new HashMap<>();
  private final Map<Value, Double> times = new HashMap<>();
  private final Map<Instruction, double[]> writes = new HashMap<>();
  private final Map<List<Object>, Integer> portUses = new HashMap<>();
  private final Map<Region, Double> busyUntil = new HashMap<>();
  private final Map<Object, Double> odds = new HashMap<>();
  private final Map<Instruction, Choice> waiting = new LinkedHashMap<>();
  private int iteration;
  private int depth;
  private double start;
  private double finish;
  private double verdict;
  private double firstVerdict;
  private double interval;
  private double leastInterval = Double.MAX_VALUE;

  private Pacing(
      Survey survey,
      Region.@Nullable Loop loop,
      @Nullable Squashing squashing,
      List<Choice> steered) {
    this.survey = survey;
    this.loop = loop;
    this.squashing = squashing;
    steered.forEach(choice -> early.put(choice.result(), choice));
    double frontier = 0;
    for (iteration = 0; iteration < WARM_UP + MEASURED; iteration++) {
      double advance = Math.max(0, iterate() - frontier);
      frontier += advance;
      if (iteration >= WARM_UP) {
        interval += advance / MEASURED;
        leastInterval = Math.min(leastInterval, advance);
      }
    }
  }

  /** A loop, or without one the function, once those choices are steered. */
  static Pacing of(Survey survey, Region.@Nullable Loop loop, List<Choice> steered) {
    return new Pacing(survey, loop, null, steered);
  }

  /** A loop that speculates, while no iteration is squashed. */
  static Pacing of(Survey survey, Squashing squashing) {
    return new Pacing(survey, squashing.loop(), squashing, squashing.choices());
  }

  /** The mean cycles from one iteration or call to the next. */
  double interval() {
    return interval;
  }

  /** The same for iterations that take the quickest arms. */
  double leastInterval() {
    return Math.max(1, leastInterval);
  }

  /** From the start of an iteration until its exit test and its guessed tests are known. */
  double latency() {
    return firstVerdict;
  }

  /** The choices, outside inner loops, that wait for one operand. */
  List<Choice> waiting() {
    return List.copyOf(waiting.values());
  }

  /** When a value was last ready. */
  double timeOf(Value value) {
    return times.getOrDefault(value, 0.0);
  }

  /** Follows one iteration, and gives the time by which it has handed all on to the next. */
  private double iterate() {
    portUses.clear();
    if (loop == null) {
      walk(survey.body, start);
      start = wholeCycles(Math.max(finish, start + 1));
      return start;
    }
    walk(loop.body(), start);
    double exit = timeOf(loop.condition());
    verdict = Math.max(verdict, exit);
    firstVerdict = iteration == 0 ? verdict : firstVerdict;
    start += portUses.values().stream().reduce(1, Math::max);
    start = squashing == null ? Math.max(start, wholeCycles(exit + STEERING)) : start;
    List<Double> next =
        loop.carried().stream().map(value -> wholeCycles(timeOf(value.next()))).toList();
    double frontier = start;
    for (int i = 0; i < next.size(); i++) {
      times.put(loop.carried().get(i).phi(), next.get(i));
      frontier = Math.max(frontier, next.get(i));
    }
    return Stream.concat(
            busyUntil.values().stream(), writes.values().stream().map(done -> done[iteration]))
        .reduce(frontier, Math::max);
  }

  private void walk(Region region, double entered) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        walk(conditional, entered);
      } else if (step instanceof Region.Loop inner) {
        walk(inner, entered);
      } else {
        operate(((Region.Operation) step).instruction(), entered);
      }
    }
  }

  private void walk(Region.Conditional conditional, double entered) {
    double known = Math.max(entered, timeOf(conditional.condition()));
    if (squashing != null && squashing.flattens(conditional)) {
      walk(conditional.ifTrue(), entered);
      walk(conditional.ifFalse(), entered);
      conditional
          .merges()
          .forEach(merge -> settle(merge.phi(), latest(merge.phi().operands(), known)));
      return;
    }
    Optional<Double> chance =
        chance(conditional.condition())
            .or(() -> survey.tuning.outcomes(conditional).map(Outcomes::probability));
    boolean outcome = draw(conditional.ifTrue(), chance);
    walk(outcome ? conditional.ifTrue() : conditional.ifFalse(), known);
    conditional
        .merges()
        .forEach(
            merge ->
                settle(
                    merge.phi(),
                    Math.max(known, timeOf(outcome ? merge.ifTrue() : merge.ifFalse()))));
  }

  /** An inner loop repeats the time of its first iteration. */
  private void walk(Region.Loop inner, double entered) {
    double begin =
        latest(
            inner.carried().stream().map(Region.Carried::initial).toList(),
            Math.max(entered, busyUntil.getOrDefault(inner.body(), 0.0)));
    inner.carried().forEach(value -> times.put(value.phi(), begin));
    depth++;
    walk(inner.body(), begin);
    depth--;
    double span =
        latest(
                inner.carried().stream().map(Region.Carried::next).toList(),
                Math.max(begin + 1, timeOf(inner.condition())))
            - begin;
    double end = begin + Math.max(1, survey.trips(inner)) * wholeCycles(span);
    Slices.within(inner)
        .flatMap(Slices::definedBy)
        .forEach(value -> times.merge(value, end, Math::max));
    busyUntil.put(inner.body(), end);
    finish = Math.max(finish, end);
  }

  private void operate(Instruction step, double entered) {
    double ready = latest(step.operands(), entered);
    Choice choice = early.get(step);
    if (choice != null) {
      Optional<Double> chance = chance(choice.condition()).or(() -> whileRepeating(choice));
      boolean isSlow = draw(step, chance) == choice.slowOn();
      ready = latest(List.of(choice.condition(), isSlow ? choice.slow() : choice.quick()), entered);
    } else if (depth == 0) {
      noteWait(step, entered);
    }
    if (step.opcode() == Opcode.READ || step.opcode() == Opcode.WRITE) {
      ready = access(step, ready);
    }
    settle(step, ready);
    if (squashing != null && squashing.guesses().containsKey(step)) {
      verdict = Math.max(verdict, timeOf(step));
      times.put(step, start);
    }
  }

  private void noteWait(Instruction step, double entered) {
    for (Choice choice : Choice.of(step)) {
      if (timeOf(choice.slow())
          >= latest(List.of(choice.condition(), choice.quick()), entered) + LEAST_WAIT) {
        waiting.put(step, choice);
      }
    }
  }

  /** Gives the time at which an access starts. */
  private double access(Instruction access, double ready) {
    int turn = portUses.merge(List.of(access.memory(), access.opcode()), 1, Integer::sum);
    double begin = Math.max(ready, start + turn - 1);
    if (access.opcode() == Opcode.WRITE) {
      begin = squashing == null ? begin : Math.max(begin, wholeCycles(verdict));
      writes.computeIfAbsent(access, write -> new double[WARM_UP + MEASURED])[iteration] =
          Math.floor(begin) + 1;
    } else if (loop != null) {
      for (Survey.Hazard hazard :
          survey.hazards(access, loop, squashing != null && !squashing.guesses().isEmpty())) {
        double[] done = writes.get(hazard.write());
        begin =
            done == null || hazard.distance() > iteration
                ? begin
                : Math.max(begin, done[iteration - hazard.distance()]);
      }
    }
    return begin;
  }

  private void settle(Instruction result, double ready) {
    // A read takes its address in the cycle in which that is computed.
    double begin = result.opcode() == Opcode.READ ? Math.floor(ready + TOLERANCE) : ready;
    times.put(result, begin + survey.latency(result));
    // Nothing waits for a value that is not used.
    finish =
        result.opcode() == Opcode.WRITE
                || result.users().stream().anyMatch(user -> user.opcode() == Opcode.RETURN)
            ? Math.max(finish, timeOf(result))
            : finish;
  }

  private Optional<Double> chance(Value condition) {
    Squashing.Guess guess = squashing == null ? null : squashing.guesses().get(condition);
    return guess == null ? survey.tuning.chance(condition) : Optional.of(guess.chance());
  }

  /** A condition without which the loop ends goes the same way in all iterations but the last. */
  private Optional<Double> whileRepeating(Choice choice) {
    return Stream.ofNullable(loop)
        .flatMap(own -> new Fact(own.condition(), own.repeatsOn()).consequences().stream())
        .filter(fact -> fact.condition().equals(choice.condition()))
        .map(fact -> fact.holds() ? 1.0 : 0.0)
        .findFirst();
  }

  /** Spreads the true outcomes at one place evenly. */
  private boolean draw(Object place, Optional<Double> chance) {
    double sum = odds.getOrDefault(place, EVEN_ODDS) + chance.orElse(EVEN_ODDS);
    odds.put(place, sum % 1);
    return sum >= 1;
  }

  private double latest(List<Value> values, double least) {
    double latest = least;
    for (Value value : values) {
      latest = Math.max(latest, timeOf(value));
    }
    return latest;
  }

  private static double wholeCycles(double time) {
    return Math.ceil(time - TOLERANCE);
  }
}
