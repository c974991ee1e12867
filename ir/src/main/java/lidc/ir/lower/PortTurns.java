package lidc.ir.lower;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;

/**
 * Finds the memories whose reads in a loop can take the port in a fixed cyclic order at no cost:
 * all are unconditional, and no address waits for another read of that memory. Other reads compete
 * through the port's arbiter.
 */
final class PortTurns {
  private final Map<Memory, Integer> reads = new LinkedHashMap<>();
  private final Set<Memory> excluded = new HashSet<>();
  private final Map<Value, Set<Memory>> readFrom = new HashMap<>();
  private boolean hasInnerLoop;

  private PortTurns() {}

  static List<Memory> of(Region.Loop loop, Ordering ordering) {
    var turns = new PortTurns();
    turns.scan(loop.body(), true);
    if (turns.hasInnerLoop) {
      return List.of();
    }
    return turns.reads.entrySet().stream()
        .filter(entry -> entry.getValue() > 1)
        .map(Map.Entry::getKey)
        .filter(memory -> !turns.excluded.contains(memory) && !ordering.readsWaitIn(loop, memory))
        .toList();
  }

  private void scan(Region region, boolean unconditional) {
    for (Region.Step step : region.steps()) {
      if (step instanceof Region.Operation operation) {
        scan(operation.instruction(), unconditional);
      } else if (step instanceof Region.Conditional conditional) {
        scan(conditional.ifTrue(), false);
        scan(conditional.ifFalse(), false);
        for (Region.Merge merge : conditional.merges()) {
          derive(merge.phi(), List.of(conditional.condition(), merge.ifTrue(), merge.ifFalse()));
        }
      } else {
        hasInnerLoop = true;
      }
    }
  }

  private void scan(Instruction instruction, boolean unconditional) {
    Set<Memory> sources = derive(instruction, instruction.operands());
    if (instruction.opcode() == Opcode.READ) {
      Memory memory = instruction.memory();
      reads.merge(memory, 1, Integer::sum);
      if (!sources.add(memory) || !unconditional) {
        excluded.add(memory);
      }
    }
  }

  private Set<Memory> derive(Value value, List<Value> operands) {
    var sources = new HashSet<Memory>();
    operands.forEach(operand -> sources.addAll(readFrom.getOrDefault(operand, Set.of())));
    readFrom.put(value, sources);
    return sources;
  }
}
