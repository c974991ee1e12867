package lidc.ir.tune.queue;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;

/** Computes values a second time, in an earlier place. */
final class Slice {
  private static final int MOST_OPERATIONS = 40;

  private final Predicate<Value> isThere;
  private final Predicate<Instruction> mayCopy;
  private final Map<Value, Value> copies;

  /** {@code given} has what stands for some values in the new place. */
  Slice(Predicate<Value> isThere, Predicate<Instruction> mayCopy, Map<Value, Value> given) {
    this.isThere = isThere;
    this.mayCopy = mayCopy;
    copies = new HashMap<>(given);
  }

  boolean reaches(Value value) {
    return reaches(value, new HashSet<>());
  }

  private boolean reaches(Value value, Set<Value> seen) {
    return isThere.test(value)
        || copies.containsKey(value)
        || !seen.add(value)
        || (seen.size() <= MOST_OPERATIONS
            && value instanceof Instruction step
            && mayCopy.test(step)
            && step.operands().stream().allMatch(operand -> reaches(operand, seen)));
  }

  /** Only for a value that this {@link #reaches}. */
  Value copy(Value value, Steps steps) {
    if (isThere.test(value)) {
      return value;
    }
    Value known = copies.get(value);
    if (known != null) {
      return known;
    }
    var original = (Instruction) value;
    Instruction copy = original.blankCopy();
    original.operands().forEach(operand -> copy.addOperand(copy(operand, steps)));
    copies.put(value, steps.add(copy));
    return copy;
  }
}
