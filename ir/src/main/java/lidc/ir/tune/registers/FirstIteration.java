package lidc.ir.tune.registers;

import java.util.HashMap;
import java.util.Map;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Places;
import lidc.ir.region.Region;

/** Computes before a loop what a pure value of its body will be in the first iteration. */
final class FirstIteration {
  private static final int MOST_OPERATIONS = 64;

  private final Region.Loop loop;
  private final Places places;
  private final Map<Value, Value> copies = new HashMap<>();
  private int visited;

  FirstIteration(Region.Loop loop, Places places) {
    this.loop = loop;
    this.places = places;
    loop.carried().forEach(carried -> copies.put(carried.phi(), carried.initial()));
  }

  boolean knows(Value value) {
    return places.isInvariant(value, loop)
        || copies.containsKey(value)
        || (++visited <= MOST_OPERATIONS
            && value instanceof Instruction step
            && step.opcode().isPure()
            && step.operands().stream().allMatch(this::knows));
  }

  Value compute(Value value, Code code) {
    if (places.isInvariant(value, loop) || copies.containsKey(value)) {
      return copies.getOrDefault(value, value);
    }
    var step = (Instruction) value;
    Value copy =
        code.emit(
            step.opcode(),
            step.type(),
            step.operands().stream().map(operand -> compute(operand, code)).toArray(Value[]::new));
    copies.put(value, copy);
    return copy;
  }
}
