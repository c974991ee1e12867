package lidc.ir.kernel;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.BlockOrder;

/** How a body uses each object, through pointers that can point to it alone. */
final class ObjectUses {
  private final Function body;
  private final Map<Variable, List<Instruction>> accesses = new LinkedHashMap<>();
  private final Set<Variable> indexed = new HashSet<>();
  private final List<Instruction> strays = new ArrayList<>();

  ObjectUses(Function body, PointerTargets targets) {
    this.body = body;
    for (Instruction instruction : BlockOrder.instructions(body)) {
      if (instruction.opcode() == Opcode.OFFSET) {
        targets.of(instruction).object().ifPresent(indexed::add);
      } else if (instruction.opcode() == Opcode.LOAD || instruction.opcode() == Opcode.STORE) {
        Optional<Variable> object = targets.of(instruction.operand(0)).object();
        object
            .map(key -> accesses.computeIfAbsent(key, unused -> new ArrayList<>()))
            .orElse(strays)
            .add(instruction);
      }
    }
  }

  /** The objects that are loaded or stored, in the order of their first accesses. */
  Set<Variable> objects() {
    return Collections.unmodifiableSet(accesses.keySet());
  }

  List<Instruction> accesses(Variable object) {
    return accesses.getOrDefault(object, List.of());
  }

  /** The loads and stores that reach no single object. */
  List<Instruction> strays() {
    return strays;
  }

  boolean isRead(Variable object) {
    return accesses(object).stream().anyMatch(access -> access.opcode() == Opcode.LOAD);
  }

  boolean isWritten(Variable object) {
    return accesses(object).stream().anyMatch(access -> access.opcode() == Opcode.STORE);
  }

  /** Whether the object is used as one value, whose accesses need not keep their number. */
  boolean isPlainScalar(Variable object) {
    boolean single =
        switch (object.shape().form()) {
          case SINGLE -> true;
          case POINTER -> !indexed.contains(object);
          case ARRAY -> false;
        };
    return single && accesses(object).stream().noneMatch(Instruction::isVolatile);
  }

  /** Whether some path reads a scalar before it writes it, or leaves a written one as it was. */
  boolean needsOldValue(Variable object) {
    if (!isWritten(object)) {
      return isRead(object);
    }
    var firstAccesses = new HashMap<Block, Opcode>();
    accesses(object).forEach(access -> firstAccesses.putIfAbsent(access.block(), access.opcode()));
    var seen = new HashSet<Block>();
    var work = new ArrayDeque<Block>(List.of(body.entry()));
    while (!work.isEmpty()) {
      Block block = work.pop();
      Opcode first = firstAccesses.getOrDefault(block, block.terminator().opcode());
      if (first == Opcode.LOAD || first == Opcode.RETURN) {
        return true;
      }
      if (first != Opcode.STORE) {
        block.successors().stream().filter(seen::add).forEach(work::push);
      }
    }
    return false;
  }
}
