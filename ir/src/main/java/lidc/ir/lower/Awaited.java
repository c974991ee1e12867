package lidc.ir.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;

/**
 * The values that the end of a call is sure to wait for, each time that they are computed, because
 * a store, a result or a loop's condition needs them. Reads and loops that are not awaited in this
 * way need a token of their own, or they could still be running after the call.
 */
final class Awaited {
  private final Map<Value, Region> homes = new HashMap<>();
  private final Map<Region, Region> aroundLoop = new HashMap<>();
  private final Set<Value> values = new HashSet<>();
  private final Set<Region> leftLoops = new HashSet<>();

  Awaited(Region body, List<Value> results) {
    findHomes(body);
    results.forEach(result -> require(result, body));
    mark(body);
  }

  boolean contains(Value value) {
    return values.contains(value);
  }

  /** Whether an awaited value leaves the loop, so that the call waits for its end. */
  boolean contains(Region.Loop loop) {
    return leftLoops.contains(loop.body());
  }

  private void findHomes(Region region) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Operation operation) {
        homes.put(operation.instruction(), region);
      } else if (step instanceof Region.Conditional conditional) {
        conditional.merges().forEach(merge -> homes.put(merge.phi(), region));
        findHomes(conditional.ifTrue());
        findHomes(conditional.ifFalse());
      } else if (step instanceof Region.Loop loop) {
        loop.carried().forEach(carried -> homes.put(carried.phi(), loop.body()));
        aroundLoop.put(loop.body(), region);
        findHomes(loop.body());
      }
    }
  }

  /** Notes a use in {@code region} that waits for its operand on every run. */
  private void require(Value value, Region region) {
    var left = new ArrayList<Region>();
    Region at = homes.get(value);
    while (at != null && !at.equals(region)) {
      left.add(at);
      at = aroundLoop.get(at);
    }
    if (at != null) {
      values.add(value);
      leftLoops.addAll(left);
    }
  }

  private void mark(Region region) {
    for (int i = region.steps().size() - 1; i >= 0; i--) {
      Region.Step step = region.steps().get(i);
      if (step instanceof Region.Operation operation) {
        Instruction instruction = operation.instruction();
        if (instruction.hasEffect() || contains(instruction)) {
          instruction.operands().forEach(operand -> require(operand, region));
        }
      } else if (step instanceof Region.Conditional conditional) {
        mark(conditional, region);
      } else if (step instanceof Region.Loop loop) {
        require(loop.condition(), loop.body());
        mark(loop.body());
      }
    }
  }

  private void mark(Region.Conditional conditional, Region region) {
    for (Region.Merge merge : conditional.merges()) {
      if (contains(merge.phi())) {
        require(conditional.condition(), region);
        require(merge.ifTrue(), conditional.ifTrue());
        require(merge.ifFalse(), conditional.ifFalse());
      }
    }
    mark(conditional.ifTrue());
    mark(conditional.ifFalse());
  }
}
