package lidc.ir.tune.loops;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.depend.Dependences;
import lidc.ir.opt.AdvanceExitTests;
import lidc.ir.opt.FoldMemories;
import lidc.ir.opt.FunctionPass;
import lidc.ir.opt.NumberValues;
import lidc.ir.opt.PropagateConstants;
import lidc.ir.opt.ReduceStrength;
import lidc.ir.opt.RemoveDeadCode;
import lidc.ir.opt.SimplifyControl;
import lidc.ir.opt.SimplifyInstructions;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;
import lidc.ir.structure.RegionWriter;
import lidc.ir.structure.Replacements;
import org.jspecify.annotations.Nullable;

/**
 * One sweep over a function, in which disjoint loops give way to copies of their bodies. The
 * function stays as it is until {@link #finish}, so one analysis serves the whole sweep.
 */
final class Round {
  /** What copies leave to fold: constant counters and indices, decided guards, and moved tests. */
  private static final List<FunctionPass> CLEAN_UP =
      List.of(
          new PropagateConstants(),
          new SimplifyControl(),
          new SimplifyInstructions(),
          new FoldMemories(),
          new PropagateConstants(),
          new SimplifyControl(),
          new RemoveDeadCode(),
          new ReduceStrength(),
          new AdvanceExitTests(),
          new SimplifyInstructions(),
          new NumberValues(),
          new RemoveDeadCode());

  private final Function function;
  private final Region body;
  private final Map<Value, Integer> uses = new HashMap<>();
  private final Replacements replacements = new Replacements();
  private @Nullable Dependences dependences;
  private boolean isChanged;

  Round(Function function) {
    this.function = function;
    body = Regions.of(function);
    Stream.concat(body.steps().stream().flatMap(Steps::used), end().operands().stream())
        .forEach(value -> uses.merge(value, 1, Integer::sum));
  }

  Region body() {
    return body;
  }

  Dependences dependences() {
    dependences = dependences != null ? dependences : new Dependences(function, body);
    return dependences;
  }

  /** The values of a loop that are used after it. */
  List<Instruction> results(Region.Loop loop) {
    var inside = new HashMap<Value, Integer>();
    Steps.used(loop).forEach(value -> inside.merge(value, 1, Integer::sum));
    return Steps.defined(loop)
        .filter(value -> uses.getOrDefault(value, 0) > inside.getOrDefault(value, 0))
        .toList();
  }

  /** Starts to lay out a loop anew; the caller drops the old one. */
  Unfolding unfold(Region.Loop loop) {
    isChanged = true;
    return new Unfolding(loop, results(loop));
  }

  void replace(Value old, Value replacement) {
    replacements.put(old, replacement);
  }

  /** A step whose regions have passed through {@code rewrite}. */
  Region.Step within(Region.Step step, UnaryOperator<Region> rewrite) {
    if (step instanceof Region.Conditional conditional) {
      return replacements.in(
          conditional, rewrite.apply(conditional.ifTrue()), rewrite.apply(conditional.ifFalse()));
    }
    return step instanceof Region.Loop loop
        ? replacements.in(loop, rewrite.apply(loop.body()))
        : step;
  }

  /** Gives the function its new body, and says whether that differs. */
  boolean finish(Region rewritten) {
    if (isChanged) {
      Instruction end = end();
      List.copyOf(end.operands())
          .forEach(value -> end.replaceOperand(value, replacements.of(value)));
      RegionWriter.write(function, replacements.throughout(rewritten));
      CLEAN_UP.forEach(pass -> pass.run(function));
    }
    return isChanged;
  }

  private Instruction end() {
    return function.firstReturn().orElseThrow();
  }
}
