package lidc.ir.tune.steering;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;
import lidc.ir.region.Region;
import lidc.ir.structure.RegionWriter;
import lidc.ir.structure.Replacements;
import lidc.ir.tune.Mechanism;
import lidc.ir.tune.Tuning;
import lidc.ir.tune.TuningPass;
import lidc.ir.tune.Wishes;

/**
 * Lets iterations start before a slow exit test, or a slow and one-sided test on a recurrence, is
 * known. All loops are judged before the first is rewritten, by {@link SpeculativeLoop}.
 */
public final class Speculate implements TuningPass {
  private static final int MOST_DEPTH = 64;
  private static final int MOST_GUESSES = 6;

  /** A test that goes its unlikely way more often than this is not guessed unasked. */
  private static final double MOST_MISSES = 0.25;

  /** What the pragma is taken to say of the tests. */
  private static final double FORCED_MISSES = 0.02;

  /** The estimate must fall to this part of what it was. */
  private static final double MOST_SHARE = 0.85;

  /** The cost of the flags that say which iterations count. */
  private static final int CONTROL_COST = 4;

  /** One way to speculate, with its estimated cycles for one run of the loop. */
  private record Option(Squashing plan, int depth, double cycles) {}

  @Override
  public String name() {
    return "speculate";
  }

  @Override
  public boolean run(Function function, Tuning tuning) {
    var survey = new Survey(function, tuning);
    LoopForest forest = LoopForest.of(function);
    var chosen = new HashMap<Region, Supplier<Region.Loop>>();
    var results = new LinkedHashMap<Instruction, Instruction>();
    for (Region.Loop loop : survey.places.loops()) {
      Wishes.Wish wish = tuning.wishes().of(Mechanism.SPECULATE, loop.source());
      boolean isInsideChosen =
          survey.places.of(loop.body()).loops().stream()
              .anyMatch(outer -> chosen.containsKey(outer.body()));
      if (!wish.isForbidden()
          && !isInsideChosen
          && !survey.places.isInvariant(loop.condition(), loop)
          && Survey.isSmall(loop.body())) {
        choose(loop, wish, survey)
            .ifPresent(
                option -> {
                  List<Instruction> leaving = leaving(loop, forest);
                  long cost = cost(option, leaving);
                  if ((wish.isForced() || tuning.isWorth(cost, savedShare(loop, option, survey)))
                      && tuning.grant(wish, cost, loop.source().location(), remark(option))) {
                    chosen.put(
                        loop.body(),
                        () ->
                            new SpeculativeLoop(option.plan(), option.depth())
                                .write(leaving, results));
                  }
                });
      }
    }
    if (chosen.isEmpty()) {
      return false;
    }
    RegionWriter.write(function, rewrite(survey.body, chosen));
    LoopForest after = LoopForest.of(function);
    results.forEach(
        (old, history) -> {
          Loop home = requireNonNull(after.loopOf(history.block()));
          old.users().stream()
              .filter(user -> user.isPlaced() && !home.contains(user.block()))
              .forEach(user -> user.replaceOperand(old, history));
        });
    return true;
  }

  private static Optional<Option> choose(Region.Loop loop, Wishes.Wish wish, Survey survey) {
    Map<Instruction, Squashing.Guess> guesses = candidates(loop, wish, survey);
    if (guesses.isEmpty()
        && !wish.isForced()
        && (loop.trips() > 0 || Slices.holdsLoop(loop.body()))) {
      return Optional.empty();
    }
    Optional<Option> best = option(loop, guesses, wish, survey);
    for (Instruction test : List.copyOf(guesses.keySet())) {
      var fewer = new LinkedHashMap<>(guesses);
      fewer.remove(test);
      Optional<Option> other = option(loop, fewer, wish, survey);
      if (best.isEmpty() || (other.isPresent() && other.get().cycles() <= best.get().cycles())) {
        best = other;
        guesses = fewer;
      }
    }
    return best.filter(
        option -> wish.isForced() || option.cycles() < MOST_SHARE * plainCycles(loop, survey));
  }

  private static double plainCycles(Region.Loop loop, Survey survey) {
    return survey.trips(loop) * Pacing.of(survey, loop, List.of()).interval();
  }

  /** Of the function's cycles, if each other loop takes one for an iteration. */
  private static double savedShare(Region.Loop loop, Option option, Survey survey) {
    ToDoubleFunction<Region.Loop> iterations =
        inner ->
            survey.places.of(inner.body()).loops().stream()
                .mapToDouble(survey::trips)
                .reduce(1, (a, b) -> a * b);
    double own = iterations.applyAsDouble(loop);
    double runs = own / Math.max(1, survey.trips(loop));
    double others = survey.places.loops().stream().mapToDouble(iterations).sum() - own;
    double plain = plainCycles(loop, survey);
    return runs * (plain - option.cycles()) / Math.max(1, others + runs * plain);
  }

  /** The tests that decide on the next value of something that they need. */
  private static Map<Instruction, Squashing.Guess> candidates(
      Region.Loop loop, Wishes.Wish wish, Survey survey) {
    var guesses = new LinkedHashMap<Instruction, Squashing.Guess>();
    for (Region.Step step : loop.body().steps()) {
      if (step instanceof Region.Operation operation && guesses.size() < MOST_GUESSES) {
        Instruction test = operation.instruction();
        if (test.type().equals(Type.I1)
            && test.opcode().isPure()
            && !test.equals(loop.condition())
            && test.users().stream().anyMatch(user -> !user.type().equals(Type.I1))) {
          guess(test, wish, survey.tuning)
              .filter(guess -> survey.isOnRecurrence(test) && !survey.unknowns().contains(test))
              .ifPresent(guess -> guesses.put(test, guess));
        }
      }
    }
    return guesses;
  }

  private static Optional<Squashing.Guess> guess(
      Instruction test, Wishes.Wish wish, Tuning tuning) {
    Optional<Squashing.Guess> counted =
        tuning
            .chance(test)
            .map(chance -> new Squashing.Guess(chance > 1 - chance, Math.min(chance, 1 - chance)));
    if (!wish.isForced()) {
      return counted.filter(guess -> guess.missRate() <= MOST_MISSES);
    }
    return Optional.of(
        new Squashing.Guess(
            counted.map(Squashing.Guess::outcome).orElse(test.opcode() == Opcode.NE),
            FORCED_MISSES));
  }

  private static Optional<Option> option(
      Region.Loop loop,
      Map<Instruction, Squashing.Guess> guesses,
      Wishes.Wish wish,
      Survey survey) {
    var plan = new Squashing(survey, loop, guesses);
    Optional<String> obstacle = plan.obstacle();
    if (obstacle.isPresent()) {
      survey.tuning.wishes().refuse(wish, obstacle.get());
      return Optional.empty();
    }
    Pacing pacing = Pacing.of(survey, plan);
    plan.steer(pacing.waiting());
    pacing = plan.choices().isEmpty() ? pacing : Pacing.of(survey, plan);
    // A verdict spends a cycle in its history, and then decides on the start of one more iteration.
    long needed = (long) Math.ceil((Math.ceil(pacing.latency()) + 1) / pacing.leastInterval()) - 1;
    int depth =
        (int)
            Math.max(
                1, Math.min(MOST_DEPTH, wish.number("depth") > 0 ? wish.number("depth") : needed));
    double squashed = depth * pacing.leastInterval();
    double misses = guesses.values().stream().mapToDouble(Squashing.Guess::missRate).sum();
    return Optional.of(
        new Option(
            plan,
            depth,
            survey.trips(loop) * (pacing.interval() + misses * (squashed + pacing.leastInterval()))
                + squashed
                + 1));
  }

  /** The values of a loop that are used after it. */
  private static List<Instruction> leaving(Region.Loop loop, LoopForest forest) {
    Loop blocks = requireNonNull(forest.loopOf(((Instruction) loop.condition()).block()));
    return Stream.concat(Stream.of(loop), loop.body().steps().stream())
        .flatMap(Slices::definedBy)
        .filter(value -> value.users().stream().anyMatch(user -> !blocks.contains(user.block())))
        .toList();
  }

  /** A history costs about two adders, and a restored value a mux more. */
  private static long cost(Option option, List<Instruction> leaving) {
    int guesses = option.plan().guesses().size();
    return CONTROL_COST
        + 2L * leaving.size()
        + (guesses == 0 ? 0 : guesses + 3L * option.plan().loop().carried().size());
  }

  private static String remark(Option option) {
    String ahead =
        option.depth() == 1 ? "1 iteration starts" : option.depth() + " iterations start";
    List<String> lines =
        option.plan().guesses().keySet().stream()
            .map(test -> Integer.toString(test.location().line()))
            .distinct()
            .toList();
    if (lines.isEmpty()) {
      return ahead + " before the exit test is known; any past the end are squashed";
    }
    return ahead
        + " on a guess of the "
        + (lines.size() == 1 ? "test at line " : "tests at lines ")
        + String.join(", ", lines)
        + "; a wrong guess is squashed, and runs again";
  }

  private static Region rewrite(Region region, Map<Region, Supplier<Region.Loop>> chosen) {
    var unchanged = new Replacements();
    var steps = new ArrayList<Region.Step>();
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        steps.add(
            unchanged.in(
                conditional,
                rewrite(conditional.ifTrue(), chosen),
                rewrite(conditional.ifFalse(), chosen)));
      } else if (step instanceof Region.Loop loop) {
        steps.add(
            chosen
                .getOrDefault(loop.body(), () -> unchanged.in(loop, rewrite(loop.body(), chosen)))
                .get());
      } else {
        steps.add(step);
      }
    }
    return new Region(steps);
  }
}
