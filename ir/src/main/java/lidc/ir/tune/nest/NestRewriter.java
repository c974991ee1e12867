package lidc.ir.tune.nest;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;
import lidc.ir.structure.RegionWriter;
import lidc.ir.structure.Replacements;

/** Puts new steps in the place of some loops of a function, none of which holds another. */
final class NestRewriter {
  /** The steps for one loop, and what stands for each of its values that is used after it. */
  record Rewritten(List<Region.Step> steps, Map<Value, Value> results) {}

  private final Map<Region, Supplier<Rewritten>> rewrites = new HashMap<>();
  private final Replacements replaced = new Replacements();

  /** The rewrite runs later, so that all decisions see the function as it was. */
  void plan(Region.Loop loop, Supplier<Rewritten> rewrite) {
    rewrites.put(loop.body(), rewrite);
  }

  /** Says whether anything was planned. */
  boolean apply(Function function, Region body) {
    if (rewrites.isEmpty()) {
      return false;
    }
    var done = new HashMap<Region, Rewritten>();
    Steps.all(body.steps())
        .toList()
        .forEach(
            step -> {
              if (step instanceof Region.Loop loop && rewrites.containsKey(loop.body())) {
                done.put(loop.body(), requireNonNull(rewrites.get(loop.body())).get());
              }
            });
    Region rewritten = rewrite(body, done);
    Instruction end = function.firstReturn().orElseThrow();
    for (int i = 0; i < end.operands().size(); i++) {
      end.setOperand(i, replaced.of(end.operand(i)));
    }
    RegionWriter.write(function, rewritten);
    return true;
  }

  /** Works in program order, so that a loop's results are replaced only after it. */
  private Region rewrite(Region region, Map<Region, Rewritten> done) {
    var steps = new ArrayList<Region.Step>();
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        steps.add(
            replaced.in(
                conditional,
                rewrite(conditional.ifTrue(), done),
                rewrite(conditional.ifFalse(), done)));
      } else if (step instanceof Region.Loop loop) {
        Rewritten rewritten = done.get(loop.body());
        if (rewritten == null) {
          steps.add(replaced.in(loop, rewrite(loop.body(), done)));
        } else {
          steps.addAll(replaced.throughout(new Region(rewritten.steps())).steps());
          rewritten.results().forEach(replaced::put);
        }
      } else {
        steps.addAll(replaced.throughout(new Region(List.of(step))).steps());
      }
    }
    return new Region(steps);
  }
}
