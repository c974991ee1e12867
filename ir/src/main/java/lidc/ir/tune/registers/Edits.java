package lidc.ir.tune.registers;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.opt.PromoteVariables;
import lidc.ir.region.Region;
import lidc.ir.source.Location;
import lidc.ir.structure.RegionWriter;
import lidc.ir.structure.Replacements;

/**
 * Changes to a structured function that wait until {@link #apply}, so that one analysis serves them
 * all. They keep state in variables, which then become phis.
 */
final class Edits {
  private final Function function;
  private final Region body;
  private final Map<Region.Step, List<Code>> before = new HashMap<>();
  private final Map<Region.Step, List<Code>> after = new HashMap<>();
  private final Map<Region, List<Code>> atStart = new HashMap<>();
  private final Map<Region, List<Code>> atEnd = new HashMap<>();
  private final Set<Instruction> removed = new LinkedHashSet<>();
  private final Replacements replacements = new Replacements();

  Edits(Function function, Region body) {
    this.function = function;
    this.body = body;
  }

  Variable variable(String name, Type type) {
    return function.addLocal(name, Shape.scalar(type, false), function.location());
  }

  Code before(Region.Step step, Location location) {
    return add(before, step, location);
  }

  Code before(Instruction instruction) {
    return before(new Region.Operation(instruction), instruction.location());
  }

  Code after(Region.Step step, Location location) {
    return add(after, step, location);
  }

  Code atStart(Region region, Location location) {
    return add(atStart, region, location);
  }

  Code atEnd(Region region, Location location) {
    return add(atEnd, region, location);
  }

  void remove(Instruction instruction) {
    removed.add(instruction);
  }

  void replace(Instruction instruction, Value value) {
    remove(instruction);
    replacements.put(instruction, value);
  }

  boolean isRemoved(Instruction instruction) {
    return removed.contains(instruction);
  }

  /** Says whether there was anything to do. */
  boolean apply() {
    if (removed.isEmpty()) {
      return false;
    }
    Region edited = replacements.throughout(edit(body));
    removed.forEach(instruction -> instruction.replaceUsesWith(replacements.of(instruction)));
    removed.forEach(Instruction::erase);
    RegionWriter.write(function, edited);
    new PromoteVariables().run(function);
    return true;
  }

  private static <K> Code add(Map<K, List<Code>> additions, K place, Location location) {
    var code = new Code(location);
    additions.computeIfAbsent(place, unused -> new ArrayList<>()).add(code);
    return code;
  }

  private Region edit(Region region) {
    var steps = new ArrayList<Region.Step>();
    atStart.getOrDefault(region, List.of()).forEach(code -> steps.addAll(code.steps()));
    for (Region.Step step : region.steps()) {
      before.getOrDefault(step, List.of()).forEach(code -> steps.addAll(code.steps()));
      if (step instanceof Region.Conditional conditional) {
        steps.add(
            replacements.in(conditional, edit(conditional.ifTrue()), edit(conditional.ifFalse())));
      } else if (step instanceof Region.Loop loop) {
        steps.add(replacements.in(loop, edit(loop.body())));
      } else if (!removed.contains(((Region.Operation) step).instruction())) {
        steps.add(step);
      }
      after.getOrDefault(step, List.of()).forEach(code -> steps.addAll(code.steps()));
    }
    atEnd.getOrDefault(region, List.of()).forEach(code -> steps.addAll(code.steps()));
    return new Region(steps);
  }
}
