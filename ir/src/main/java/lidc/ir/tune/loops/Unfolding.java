package lidc.ir.tune.loops;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Subscripts;
import lidc.ir.opt.Cost;
import lidc.ir.region.Region;
import lidc.ir.source.Location;

/**
 * A loop that is being laid out, one copy of its body after another. It knows what the next copy
 * starts from, and what the loop would leave if it ended now.
 */
final class Unfolding {
  /** The carried values for the next trip, and the results and the exit test of the last one. */
  record State(List<Value> carried, List<Value> results, Value condition) {}

  /** Joins a value of a trip that may not have run with the one that it would replace. */
  private interface Choice {
    Value of(Value ifRun, Value otherwise);
  }

  private final Region.Loop loop;
  private final List<Instruction> results;
  private final Location at;
  private State state;

  Unfolding(Region.Loop loop, List<Instruction> results) {
    this.loop = loop;
    this.results = results;
    at = loop.source().location();
    state =
        new State(
            loop.carried().stream().map(Region.Carried::initial).toList(),
            results.stream().<Value>map(result -> new Undefined(result.type())).toList(),
            flag(loop.repeatsOn()));
  }

  State state() {
    return state;
  }

  /** Lets the next trip start from another value of one phi. */
  void restart(Region.Carried value, Value initial) {
    var carried = new ArrayList<>(state.carried());
    carried.set(loop.carried().indexOf(value), initial);
    state = new State(carried, state.results(), state.condition());
  }

  /** Appends a trip that is sure to run, and gives the copy of each value. */
  Map<Value, Value> run(List<Region.Step> steps) {
    return run(steps, Map.of());
  }

  /** The same, but the operations that are keys of {@code known} give way to its values. */
  Map<Value, Value> run(List<Region.Step> steps, Map<Value, Value> known) {
    var copies = new HashMap<>(known);
    for (int i = 0; i < state.carried().size(); i++) {
      copies.put(loop.carried().get(i).phi(), state.carried().get(i));
    }
    steps.addAll(copy(loop.body(), copies).steps());
    state =
        new State(
            loop.carried().stream().map(value -> copyOf(value.next(), copies)).toList(),
            results.stream().map(result -> copyOf(result, copies)).toList(),
            copyOf(loop.condition(), copies));
    return copies;
  }

  /** Appends trips, of which the first is sure to run. */
  void run(long trips, boolean areAllSure, List<Region.Step> steps) {
    for (long trip = 0; trip < trips; trip++) {
      if (areAllSure || trip == 0) {
        run(steps);
      } else {
        runIfRepeating(steps);
      }
    }
  }

  /** Appends a trip that counts only if the last one asked for it. */
  private void runIfRepeating(List<Region.Step> steps) {
    State before = state;
    if (loop.body().steps().stream()
        .allMatch(
            step ->
                step instanceof Region.Operation operation
                    && Cost.isHarmless(operation.instruction()))) {
      run(steps);
      join(
          before,
          (ifRun, otherwise) ->
              Steps.emit(
                  steps,
                  at,
                  Opcode.SELECT,
                  ifRun.type(),
                  before.condition(),
                  loop.repeatsOn() ? ifRun : otherwise,
                  loop.repeatsOn() ? otherwise : ifRun));
    } else {
      var arm = new ArrayList<Region.Step>();
      run(arm);
      steps.add(guard(before.condition(), arm, merges(before)));
    }
    // A counter matters only to a trip that runs, so it need not wait for the test.
    for (int i = 0; i < loop.carried().size(); i++) {
      advance(i, before.carried().get(i), 1, steps);
    }
  }

  /**
   * Gives the counters the values that they have after so many trips, without waiting for those.
   */
  void count(long trips, List<Region.Step> steps) {
    for (int i = 0; i < loop.carried().size(); i++) {
      advance(i, loop.carried().get(i).initial(), trips, steps);
    }
  }

  /** Joins what has run in an arm with the state before it. */
  List<Region.Merge> merges(State before) {
    var merges = new ArrayList<Region.Merge>();
    join(
        before,
        (ifRun, otherwise) -> {
          var phi = new Instruction(Opcode.PHI, ifRun.type(), List.of(), at);
          phi.setName(ifRun instanceof Instruction named ? named.name() : "");
          merges.add(new Region.Merge(phi, ifRun, otherwise));
          return phi;
        });
    return merges;
  }

  /** Runs {@code arm} if {@code condition}, a copy of the exit test, asks for a further trip. */
  Region.Conditional guard(Value condition, List<Region.Step> arm, List<Region.Merge> merges) {
    var empty = new Region(List.of());
    return loop.repeatsOn()
        ? new Region.Conditional(condition, new Region(arm), empty, merges, at)
        : new Region.Conditional(
            condition,
            empty,
            new Region(arm),
            merges.stream().map(Unfolding::turnedRound).toList(),
            at);
  }

  /** Makes the phis of a new loop, which the trips up to {@link #close} are the body of. */
  List<Region.Carried> open() {
    var heads = new ArrayList<Region.Carried>();
    for (int i = 0; i < loop.carried().size(); i++) {
      Instruction phi = loop.carried().get(i).phi().blankCopy();
      heads.add(new Region.Carried(phi, state.carried().get(i), phi));
    }
    state =
        new State(
            heads.stream().<Value>map(Region.Carried::phi).toList(),
            state.results(),
            state.condition());
    return heads;
  }

  List<Region.Carried> close(List<Region.Carried> heads) {
    return IntStream.range(0, heads.size())
        .mapToObj(
            i ->
                new Region.Carried(
                    heads.get(i).phi(), heads.get(i).initial(), state.carried().get(i)))
        .toList();
  }

  /** A new loop that ends by this one's latest test. */
  Region.Loop repeating(List<Region.Carried> carried, List<Region.Step> body) {
    return new Region.Loop(
        loop.source(), carried, new Region(body), state.condition(), loop.repeatsOn(), 0);
  }

  /** Names the value that stands for each result of the old loop. */
  void finish(BiConsumer<Value, Value> replace) {
    for (int i = 0; i < results.size(); i++) {
      replace.accept(results.get(i), state.results().get(i));
    }
  }

  private void advance(int position, Value from, long trips, List<Region.Step> steps) {
    Region.Carried value = loop.carried().get(position);
    long step = Subscripts.stepOf(value);
    if (step != 0) {
      Instruction sum =
          Steps.emit(
              steps, at, Opcode.ADD, from.type(), from, new Constant(from.type(), step * trips));
      sum.setName(value.phi().name());
      restart(value, sum);
    }
  }

  private void join(State before, Choice choice) {
    var made = new HashMap<List<Value>, Value>();
    Choice once =
        (ifRun, otherwise) ->
            ifRun.equals(otherwise)
                ? ifRun
                : made.computeIfAbsent(
                    List.of(ifRun, otherwise), unused -> choice.of(ifRun, otherwise));
    state =
        new State(
            join(state.carried(), before.carried(), once),
            join(state.results(), before.results(), once),
            once.of(state.condition(), flag(!loop.repeatsOn())));
  }

  private static List<Value> join(List<Value> ifRun, List<Value> otherwise, Choice choice) {
    return IntStream.range(0, ifRun.size())
        .mapToObj(i -> choice.of(ifRun.get(i), otherwise.get(i)))
        .toList();
  }

  private static Region.Merge turnedRound(Region.Merge merge) {
    Value ifRun = merge.ifTrue();
    Value otherwise = merge.ifFalse();
    return new Region.Merge(merge.phi(), otherwise, ifRun);
  }

  private static Constant flag(boolean value) {
    return value ? Constant.TRUE : Constant.FALSE;
  }

  private static Value copyOf(Value value, Map<Value, Value> copies) {
    return copies.getOrDefault(value, value);
  }

  private static Instruction blank(Instruction original, Map<Value, Value> copies) {
    Instruction copy = original.blankCopy();
    copies.put(original, copy);
    return copy;
  }

  private static Region copy(Region region, Map<Value, Value> copies) {
    var steps = new ArrayList<Region.Step>();
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional old) {
        Region ifTrue = copy(old.ifTrue(), copies);
        Region ifFalse = copy(old.ifFalse(), copies);
        List<Region.Merge> merges =
            old.merges().stream()
                .map(
                    merge ->
                        new Region.Merge(
                            blank(merge.phi(), copies),
                            copyOf(merge.ifTrue(), copies),
                            copyOf(merge.ifFalse(), copies)))
                .toList();
        steps.add(
            new Region.Conditional(
                copyOf(old.condition(), copies),
                ifTrue,
                ifFalse,
                merges,
                old.location(),
                old.isTrueArmLate()));
      } else if (step instanceof Region.Loop old) {
        old.carried().forEach(value -> blank(value.phi(), copies));
        Region body = copy(old.body(), copies);
        List<Region.Carried> carried =
            old.carried().stream()
                .map(
                    value ->
                        new Region.Carried(
                            (Instruction) copyOf(value.phi(), copies),
                            copyOf(value.initial(), copies),
                            copyOf(value.next(), copies)))
                .toList();
        steps.add(
            new Region.Loop(
                old.source(),
                carried,
                body,
                copyOf(old.condition(), copies),
                old.repeatsOn(),
                old.trips()));
      } else if (step instanceof Region.Operation old && !copies.containsKey(old.instruction())) {
        Instruction copy = blank(old.instruction(), copies);
        old.instruction().operands().forEach(operand -> copy.addOperand(copyOf(operand, copies)));
        steps.add(new Region.Operation(copy));
      }
    }
    return new Region(steps);
  }
}
