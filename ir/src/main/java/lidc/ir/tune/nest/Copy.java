package lidc.ir.tune.nest;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;

/** One further copy of some steps, and what it has for each of their values. */
final class Copy {
  private final Map<Value, Value> values = new HashMap<>();

  Value of(Value value) {
    return values.getOrDefault(value, value);
  }

  void put(Value original, Value own) {
    values.put(original, own);
  }

  /** Copies steps that hold no loop. */
  List<Region.Step> of(List<Region.Step> steps) {
    var copies = new ArrayList<Region.Step>();
    for (Region.Step step : steps) {
      if (step instanceof Region.Conditional conditional) {
        var ifTrue = new Region(of(conditional.ifTrue().steps()));
        var ifFalse = new Region(of(conditional.ifFalse().steps()));
        copies.add(
            new Region.Conditional(
                of(conditional.condition()),
                ifTrue,
                ifFalse,
                mergesOf(conditional),
                conditional.location()));
      } else {
        Instruction original = ((Region.Operation) step).instruction();
        Instruction copy = blank(original);
        original.operands().forEach(operand -> copy.addOperand(of(operand)));
        copies.add(new Region.Operation(copy));
      }
    }
    return copies;
  }

  /** Copies the merges of a conditional whose arms have been copied. */
  List<Region.Merge> mergesOf(Region.Conditional conditional) {
    return conditional.merges().stream()
        .map(merge -> new Region.Merge(blank(merge.phi()), of(merge.ifTrue()), of(merge.ifFalse())))
        .toList();
  }

  /** A copy of an instruction or a phi, without operands, which stands for it from now on. */
  Instruction blank(Instruction original) {
    Instruction copy = original.blankCopy();
    values.put(original, copy);
    return copy;
  }
}
