package lidc.ir.opt;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Counter;
import lidc.ir.flow.Displaced;
import lidc.ir.flow.DoWhile;
import lidc.ir.flow.Edges;
import lidc.ir.flow.ExitTest;
import lidc.ir.flow.Loop;
import lidc.ir.flow.LoopForest;
import lidc.ir.flow.Relation.Ordering;
import lidc.ir.flow.TripCount;

/**
 * Works out from a counted loop's bounds what its counters are when it ends. That is done where it
 * leaves the loop with nothing to do, and so removes it; and where the loop around it goes on with
 * the value, as a pointer runs on from row to row.
 */
public final class ComputeFinalValues implements FunctionPass {
  @Override
  public String name() {
    return "compute-final-values";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    for (DoWhile form : DoWhile.all(LoopForest.withPreheaders(function))) {
      Loop loop = form.loop();
      List<Instruction> leaving =
          loop.blocks().stream()
              .flatMap(block -> block.instructions().stream())
              .filter(value -> !usersAfter(value, loop).isEmpty())
              .toList();
      List<Instruction> counted =
          leaving.stream().filter(value -> counterOf(value, form).isPresent()).toList();
      boolean isIdle = counted.equals(leaving) && RemoveIdleBackEdges.hasNoEffect(form);
      List<Instruction> wanted =
          counted.stream().filter(value -> isIdle || runsOn(value, form)).toList();
      Builder build = Builder.before(form.entry().terminator());
      Optional<Value> repeats = wanted.isEmpty() ? Optional.empty() : repeats(form, build);
      if (repeats.isPresent()) {
        wanted.forEach(value -> replaceAfter(value, form, repeats.get(), build));
        if (isIdle) {
          Edges.keepOnly(form.latch(), form.exit());
          loop.header().setLoop(null);
        }
      }
    }
  }

  private static List<Instruction> usersAfter(Instruction value, Loop loop) {
    return value.users().stream().filter(user -> !loop.contains(user.block())).toList();
  }

  /** The counter that a value is, but for a constant. */
  private static Optional<Counter> counterOf(Instruction value, DoWhile form) {
    return Counter.of(form, Displaced.of(value).base());
  }

  /** Whether the counter's next run starts from this value, with only phis in between. */
  private static boolean runsOn(Instruction value, DoWhile form) {
    Value start = counterOf(value, form).orElseThrow().initial();
    var reached = new HashSet<Value>();
    var work = new ArrayDeque<>(usersAfter(value, form.loop()));
    while (!work.isEmpty()) {
      Instruction user = work.remove();
      if (user.opcode() == Opcode.PHI && reached.add(user)) {
        work.addAll(user.users());
      }
    }
    return reached.contains(start);
  }

  private static void replaceAfter(Instruction value, DoWhile form, Value repeats, Builder build) {
    Counter counter = counterOf(value, form).orElseThrow();
    Value steps =
        build.binary(Opcode.MUL, build.resize(repeats, counter.type(), false), counter.step());
    Value last =
        build.binary(
            Opcode.ADD,
            counter.initial(),
            build.binary(Opcode.ADD, steps, Displaced.of(value).offset()));
    usersAfter(value, form.loop()).forEach(user -> user.replaceOperand(value, last));
  }

  /** How often the loop takes its back edge, as an unsigned number. */
  private static Optional<Value> repeats(DoWhile form, Builder build) {
    long trips = TripCount.of(form);
    if (trips != TripCount.UNKNOWN) {
      return Optional.of(new Constant(Type.I64, trips - 1));
    }
    return ExitTest.all(form).stream()
        .filter(test -> test.fact().equals(form.repetition().withoutNegation()))
        .filter(ComputeFinalValues::meetsItsBound)
        .findFirst()
        .map(test -> distanceToBound(test, build));
  }

  private static boolean meetsItsBound(ExitTest test) {
    long step = test.counter().step();
    return Math.abs(step) == 1
        && test.repeatsWhile().allows(step > 0 ? Ordering.LESS : Ordering.GREATER)
        && !test.repeatsWhile().allows(Ordering.EQUAL);
  }

  private static Value distanceToBound(ExitTest test, Builder build) {
    Value first = build.binary(Opcode.ADD, test.counter().initial(), test.offset());
    Value distance =
        test.counter().step() > 0
            ? build.binary(Opcode.SUB, test.bound(), first)
            : build.binary(Opcode.SUB, first, test.bound());
    return test.repeatsWhile().isEquality()
        ? distance
        : build.select(
            test.repeatsWhile().between(first, test.bound()).emit(build),
            distance,
            new Constant(distance.type(), 0));
  }
}
