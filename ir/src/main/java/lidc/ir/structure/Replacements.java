package lidc.ir.structure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;

/**
 * Values that stand for others. A region's records hold values outside the use lists, so a rewrite
 * of regions must bring them up to date itself.
 */
public final class Replacements {
  private final Map<Value, Value> replacements = new HashMap<>();

  /** Notes a replacement, and changes no instruction. */
  public void put(Value old, Value replacement) {
    replacements.put(old, replacement);
  }

  /** Replaces an instruction in all that use it, and erases it. */
  public void replace(Instruction old, Value replacement) {
    put(old, replacement);
    old.replaceWith(replacement);
  }

  public Value of(Value value) {
    Value latest = value;
    for (Value next = replacements.get(value); next != null; next = replacements.get(next)) {
      latest = next;
    }
    return latest;
  }

  public Region.Merge in(Region.Merge merge) {
    return new Region.Merge(merge.phi(), of(merge.ifTrue()), of(merge.ifFalse()));
  }

  /** A conditional with new arms, and its own values up to date. */
  public Region.Conditional in(Region.Conditional old, Region ifTrue, Region ifFalse) {
    List<Region.Merge> merges = old.merges().stream().map(this::in).toList();
    return new Region.Conditional(
        of(old.condition()), ifTrue, ifFalse, merges, old.location(), old.isTrueArmLate());
  }

  /** A loop with a new body, and its own values up to date. */
  public Region.Loop in(Region.Loop old, Region body) {
    List<Region.Carried> carried =
        old.carried().stream()
            .map(value -> new Region.Carried(value.phi(), of(value.initial()), of(value.next())))
            .toList();
    return new Region.Loop(
        old.source(), carried, body, of(old.condition()), old.repeatsOn(), old.trips());
  }

  /** Applies the replacements to all of a region, the operands of its instructions too. */
  public Region throughout(Region region) {
    var steps = new ArrayList<Region.Step>();
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Conditional conditional) {
        steps.add(
            in(conditional, throughout(conditional.ifTrue()), throughout(conditional.ifFalse())));
      } else if (step instanceof Region.Loop loop) {
        steps.add(in(loop, throughout(loop.body())));
      } else {
        Instruction instruction = ((Region.Operation) step).instruction();
        for (int i = 0; i < instruction.operands().size(); i++) {
          instruction.setOperand(i, of(instruction.operand(i)));
        }
        steps.add(step);
      }
    }
    return new Region(steps);
  }
}
