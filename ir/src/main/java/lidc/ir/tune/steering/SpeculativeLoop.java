package lidc.ir.tune.steering;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;
import lidc.ir.structure.Replacements;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a loop so that each iteration acts on the verdict of the one {@code depth} before it.
 *
 * <p>An iteration is <em>alive</em> if the program makes it with this state, and <em>valid</em> if
 * its guesses are right too; only a valid one stores. After one that ends the loop or guesses
 * wrong, {@code depth} dead ones follow. The last of those either leaves the loop with the values
 * of {@code depth} iterations before, or hands on that state again, with the first wrong guess put
 * right.
 */
final class SpeculativeLoop {
  /** A write, and whether the program makes it if this iteration is valid. */
  private record Store(Instruction write, Value reached) {}

  private final Squashing plan;
  private final Region.Loop loop;
  private final int depth;
  private final StepWriter out;
  private final List<Region.Carried> carried = new ArrayList<>();
  private final Map<Value, Instruction> histories = new HashMap<>();
  private final Replacements replaced = new Replacements();
  private final Map<Instruction, Choice> choices = new HashMap<>();

  /** For each guessed test, the phi that says that this iteration takes the unlikely outcome. */
  private final Map<Instruction, Instruction> corrections = new LinkedHashMap<>();

  /** The stores that the step being copied has had to leave until the guesses are checked. */
  private final List<Store> postponed = new ArrayList<>();

  private @Nullable Value valid;

  SpeculativeLoop(Squashing plan, int depth) {
    this.plan = plan;
    this.depth = depth;
    loop = plan.loop();
    out = new StepWriter(loop.source().location());
    plan.choices().forEach(choice -> choices.put(choice.result(), choice));
  }

  /** The new loop. {@code results} gets what now stands for each of {@code leaving} after it. */
  Region.Loop write(List<Instruction> leaving, Map<Instruction, Instruction> results) {
    loop.body().operations().forEach(Instruction::markSpeculative);
    Instruction alive = out.phi(Type.I1, "alive");
    plan.guesses()
        .forEach(
            (test, guess) -> {
              Instruction correction = out.phi(Type.I1, "unlikely");
              corrections.put(test, correction);
              replaced.put(test, out.is(correction, !guess.outcome()));
            });
    var storesOfHead = new IdentityHashMap<Region.Step, List<Store>>();
    for (Region.Step step : plan.head()) {
      copy(step, out);
      storesOfHead.put(step, List.copyOf(postponed));
      postponed.clear();
    }
    Map<Instruction, Value> nextCorrections = new HashMap<>();
    Value right = checkGuesses(nextCorrections);
    Value commits = out.and(alive, right);
    valid = commits;
    for (Region.Step step : loop.body().steps()) {
      List<Store> stores = storesOfHead.get(step);
      if (stores == null) {
        copy(step, out);
      } else {
        stores.forEach(store -> guard(store, out));
      }
    }

    Value repeats = out.is(replaced.of(loop.condition()), loop.repeatsOn());
    Value goesOn = out.and(commits, repeats);
    Value isWarm = warmUp();
    Value ends = out.and(isWarm, history(out.and(commits, out.not(repeats))));
    if (corrections.isEmpty()) {
      carried.addAll(replaced.in(loop, loop.body()).carried());
    } else {
      Value restarts = out.and(isWarm, history(out.and(alive, out.not(right))));
      corrections.forEach(
          (test, phi) ->
              carried.add(
                  new Region.Carried(
                      phi,
                      Constant.FALSE,
                      out.and(restarts, history(requireNonNull(nextCorrections.get(test)))))));
      loop.carried().forEach(value -> carried.add(restored(value, restarts)));
      goesOn = out.emit(Opcode.OR, Type.I1, goesOn, restarts);
    }
    carried.add(new Region.Carried(alive, Constant.TRUE, goesOn));
    leaving.forEach(value -> results.put(value, history(replaced.of(value))));
    return new Region.Loop(loop.source(), carried, out.region(), ends, false, 0);
  }

  /** Gives whether all are right. A test after a wrong guess may be X, and is not corrected. */
  private Value checkGuesses(Map<Instruction, Value> nextCorrections) {
    Value right = Constant.TRUE;
    for (Map.Entry<Instruction, Instruction> entry : corrections.entrySet()) {
      Instruction test = entry.getKey();
      Value isUnlikely = out.is(test, !requireNonNull(plan.guesses().get(test)).outcome());
      nextCorrections.put(test, out.and(right, isUnlikely));
      right = out.and(right, out.emit(Opcode.EQ, Type.I1, isUnlikely, entry.getValue()));
    }
    return right;
  }

  private Region.Carried restored(Region.Carried value, Value restarts) {
    Instruction next = out.select(restarts, history(value.phi()), replaced.of(value.next()));
    next.setName(value.phi().name());
    return new Region.Carried(value.phi(), value.initial(), next);
  }

  /** Gives whether the histories hold values of this run of the loop yet. */
  private Value warmUp() {
    Type type = Type.integer(depth);
    var one = new Constant(type, 1);
    Instruction ones = out.phi(type, "started");
    if (depth == 1) {
      carried.add(new Region.Carried(ones, Constant.FALSE, one));
      return ones;
    }
    carried.add(
        new Region.Carried(
            ones,
            new Constant(type, 0),
            out.emit(Opcode.OR, type, out.emit(Opcode.SHL, type, ones, one), one)));
    return out.emit(
        Opcode.TRUNC, Type.I1, out.emit(Opcode.LSHR, type, ones, new Constant(type, depth - 1L)));
  }

  /** A value as it was {@code depth} iterations before; in the first of them, anything. */
  private Instruction history(Value value) {
    return histories.computeIfAbsent(
        value,
        source -> {
          Value earlier = source;
          for (int i = 0; i < depth; i++) {
            Instruction phi =
                out.phi(source.type(), source instanceof Instruction named ? named.name() : "");
            carried.add(new Region.Carried(phi, new Undefined(source.type()), earlier));
            earlier = phi;
          }
          return (Instruction) earlier;
        });
  }

  private void copy(Region.Step step, StepWriter to) {
    if (step instanceof Region.Operation operation) {
      copy(operation.instruction(), Constant.TRUE, to);
    } else if (step instanceof Region.Conditional conditional) {
      copy(conditional, to);
    }
  }

  /** {@code reached} says whether the program runs the instruction, if this iteration is valid. */
  private void copy(Instruction instruction, Value reached, StepWriter to) {
    Choice choice = choices.get(instruction);
    if (choice != null) {
      var current =
          new Choice(
              instruction,
              replaced.of(choice.condition()),
              choice.slowOn(),
              replaced.of(choice.slow()),
              replaced.of(choice.quick()));
      replaced.put(instruction, current.steer(List.of(), to));
      return;
    }
    for (int i = 0; i < instruction.operands().size(); i++) {
      instruction.setOperand(i, replaced.of(instruction.operand(i)));
    }
    if (instruction.opcode() != Opcode.WRITE) {
      to.add(new Region.Operation(instruction));
    } else if (valid == null) {
      postponed.add(new Store(instruction, reached));
    } else {
      guard(new Store(instruction, reached), to);
    }
  }

  private void guard(Store store, StepWriter to) {
    var alone = new Region(List.of(new Region.Operation(store.write())));
    to.add(
        new Region.Conditional(
            to.and(requireNonNull(valid), store.reached()),
            alone,
            new Region(List.of()),
            List.of(),
            store.write().location()));
  }

  private void copy(Region.Conditional old, StepWriter to) {
    if (!plan.isUnknown(old.condition())) {
      var merges = new ArrayList<Region.Merge>();
      Region ifTrue = arm(old.ifTrue(), true, merges);
      Region ifFalse = arm(old.ifFalse(), false, merges);
      old.merges().forEach(merge -> merges.add(replaced.in(merge)));
      to.add(
          new Region.Conditional(
              replaced.of(old.condition()),
              ifTrue,
              ifFalse,
              merges,
              old.location(),
              old.isTrueArmLate()));
    } else if (valid == null || plan.flattens(old)) {
      flatten(old, Constant.TRUE, to);
    } else {
      // A squashed iteration takes the false arm.
      Region.Conditional current =
          replaced.in(old, replaced.throughout(old.ifTrue()), arm(old.ifFalse()));
      to.add(
          new Region.Conditional(
              to.and(valid, current.condition()),
              current.ifTrue(),
              current.ifFalse(),
              current.merges(),
              old.location(),
              old.isTrueArmLate()));
    }
  }

  /** An arm whose postponed stores get their operands out of it through new {@code merges}. */
  private Region arm(Region old, boolean side, List<Region.Merge> merges) {
    BinaryOperator<Value> export =
        (inside, otherwise) -> {
          Instruction phi = out.phi(inside.type(), "");
          merges.add(
              side
                  ? new Region.Merge(phi, inside, otherwise)
                  : new Region.Merge(phi, otherwise, inside));
          return phi;
        };
    int first = postponed.size();
    Region arm = arm(old);
    for (int i = first; i < postponed.size(); i++) {
      Instruction write = postponed.get(i).write();
      for (int operand = 0; operand < write.operands().size(); operand++) {
        Value inside = write.operand(operand);
        write.setOperand(operand, export.apply(inside, new Undefined(inside.type())));
      }
      postponed.set(i, new Store(write, export.apply(postponed.get(i).reached(), Constant.FALSE)));
    }
    return arm;
  }

  private Region arm(Region old) {
    if (Slices.holdsLoop(old)) {
      // It is the unlikely arm of a guess, which runs only once it is known to be the right one.
      return replaced.throughout(old);
    }
    var arm = new StepWriter(loop.source().location());
    old.steps().forEach(step -> copy(step, arm));
    return arm.region();
  }

  private void flatten(Region.Conditional old, Value reached, StepWriter to) {
    Value condition = replaced.of(old.condition());
    for (boolean side : List.of(true, false)) {
      Value inArm = to.and(reached, to.is(condition, side));
      for (Region.Step step : (side ? old.ifTrue() : old.ifFalse()).steps()) {
        if (step instanceof Region.Conditional inner) {
          flatten(inner, inArm, to);
        } else {
          copy(((Region.Operation) step).instruction(), inArm, to);
        }
      }
    }
    for (Region.Merge merge : old.merges()) {
      Instruction select =
          to.select(condition, replaced.of(merge.ifTrue()), replaced.of(merge.ifFalse()));
      select.setName(merge.phi().name());
      replaced.put(merge.phi(), select);
    }
  }
}
