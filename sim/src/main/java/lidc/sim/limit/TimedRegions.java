package lidc.sim.limit;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;

/**
 * Turns structured functions into code that times them. No work waits for a condition, since a
 * circuit may guess it. But a guess must be confirmed: before the call ends if it decides a loop, a
 * write or a call, and otherwise before the value that it chose counts as sure.
 */
final class TimedRegions {
  /** A function as code, which leaves what it returns in {@code results}. */
  record Routine(List<Register> parameters, Runnable body, List<Register> results) {}

  private final TimedOperations operations;
  private final Timeline timeline;
  private final Map<Function, Routine> routines = new HashMap<>();

  /** The loops, writes and calls translated so far. */
  private int effects;

  TimedRegions(TimedOperations operations, Timeline timeline) {
    this.operations = operations;
    this.timeline = timeline;
  }

  /** The function's callees must have been translated. */
  Routine translate(Function function) {
    var routine =
        new Routine(
            List.of(operations.registers(function.parameters())),
            sequence(Regions.of(function)),
            List.of(operations.registers(function.firstReturn().orElseThrow().operands())));
    routines.put(function, routine);
    return routine;
  }

  private Runnable sequence(Region region) {
    Runnable[] steps = region.steps().stream().map(this::step).toArray(Runnable[]::new);
    return () -> {
      for (Runnable step : steps) {
        step.run();
      }
    };
  }

  private Runnable step(Region.Step step) {
    if (step instanceof Region.Loop loop) {
      effects++;
      return loop(loop);
    }
    if (step instanceof Region.Conditional conditional) {
      return conditional(conditional);
    }
    Instruction instruction = ((Region.Operation) step).instruction();
    effects += instruction.hasEffect() ? 1 : 0;
    return instruction.opcode() == Opcode.CALL && instruction.external() == null
        ? call(instruction)
        : operations.translate(instruction);
  }

  private Runnable conditional(Region.Conditional conditional) {
    int effectsBefore = effects;
    Runnable ifTrue = sequence(conditional.ifTrue());
    Runnable ifFalse = sequence(conditional.ifFalse());
    boolean decidesEffect = effects > effectsBefore;
    Register condition = operations.register(conditional.condition());
    List<Region.Merge> merges = conditional.merges();
    Register[] phis = operations.registers(merges.stream().map(Region.Merge::phi).toList());
    Register[] yes = operations.registers(merges.stream().map(Region.Merge::ifTrue).toList());
    Register[] no = operations.registers(merges.stream().map(Region.Merge::ifFalse).toList());
    return () -> {
      boolean taken = condition.bits != 0;
      if (decidesEffect) {
        timeline.await(condition.arrival);
      }
      (taken ? ifTrue : ifFalse).run();
      for (int i = 0; i < phis.length; i++) {
        Register chosen = taken ? yes[i] : no[i];
        phis[i].set(chosen.bits, chosen.arrival.chosenBy(condition.arrival));
      }
    };
  }

  private Runnable loop(Region.Loop loop) {
    Runnable body = sequence(loop.body());
    Register condition = operations.register(loop.condition());
    List<Region.Carried> carried = loop.carried();
    Register[] phis = operations.registers(carried.stream().map(Region.Carried::phi).toList());
    Register[] first = operations.registers(carried.stream().map(Region.Carried::initial).toList());
    Register[] next = operations.registers(carried.stream().map(Region.Carried::next).toList());
    // One phi may feed another, so all next values are taken before any phi changes.
    Register[] taken = Stream.generate(Register::new).limit(phis.length).toArray(Register[]::new);
    return () -> {
      copy(first, taken);
      do {
        copy(taken, phis);
        body.run();
        timeline.await(condition.arrival);
        copy(next, taken);
      } while ((condition.bits != 0) == loop.repeatsOn());
    };
  }

  private Runnable call(Instruction call) {
    Routine callee = requireNonNull(routines.get(call.callee()));
    Register[] arguments = operations.registers(call.operands().subList(1, call.operands().size()));
    Register[] parameters = callee.parameters().toArray(Register[]::new);
    Register result = operations.register(call);
    return () -> {
      copy(arguments, parameters);
      callee.body().run();
      if (!callee.results().isEmpty()) {
        result.copy(callee.results().get(0));
      }
    };
  }

  private static void copy(Register[] from, Register[] to) {
    for (int i = 0; i < from.length; i++) {
      to[i].copy(from[i]);
    }
  }
}
