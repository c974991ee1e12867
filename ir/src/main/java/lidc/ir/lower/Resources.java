package lidc.ir.lower;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import org.jspecify.annotations.Nullable;

/**
 * What the steps of a kernel must take turns at: each memory that is written, and each shared
 * function. All volatile memories but streams count as one; with {@code chainAll}, all memories do.
 */
final class Resources {
  final boolean chainAll;

  /** The registers that go from call to call as tokens, and so need no order. */
  final Set<Memory> states;

  private final Map<Memory, OrderClass> ofMemories = new HashMap<>();
  private final Map<Function, Set<OrderClass>> ofCalls = new HashMap<>();
  private final Map<Function, Set<OrderClass>> readByCalls = new HashMap<>();
  private final Set<Memory> chained = new HashSet<>();
  private int count;

  Resources(Kernel kernel, boolean chainAll) {
    this.chainAll = chainAll;
    states = CallStates.of(kernel);
    List<Instruction> accesses =
        kernel.functions().stream()
            .flatMap(function -> function.instructions().stream())
            .filter(step -> isAccess(step) && !states.contains(step.memory()))
            .toList();
    OrderClass chain = null;
    for (Instruction access : accesses) {
      if (access.memory().isStream() && !chainAll) {
        ofMemories.computeIfAbsent(
            access.memory(), stream -> new OrderClass(stream.name(), count++));
        chained.add(access.memory());
      } else if (chainAll || access.isVolatile()) {
        chain = chain == null ? new OrderClass(access.memory().name(), count++) : chain;
        ofMemories.put(access.memory(), chain);
        chained.add(access.memory());
      }
    }
    for (Instruction access : accesses) {
      if (access.opcode() == Opcode.WRITE) {
        ofMemories.computeIfAbsent(
            access.memory(), memory -> new OrderClass(memory.name(), count++));
      }
    }
    for (Function shared : kernel.shared()) {
      var own = new OrderClass(shared.name(), count++);
      var all = new LinkedHashSet<>(Set.of(own));
      shared.instructions().forEach(instruction -> all.addAll(usedBy(instruction)));
      ofCalls.put(shared, all);
      Set<OrderClass> read = new HashSet<>(all);
      read.remove(own);
      for (Instruction step : shared.instructions()) {
        usedBy(step).stream().filter(resource -> !onlyReads(step, resource)).forEach(read::remove);
      }
      readByCalls.put(shared, read);
    }
  }

  private static boolean isAccess(Instruction instruction) {
    return instruction.opcode() == Opcode.READ || instruction.opcode() == Opcode.WRITE;
  }

  /** Whether all accesses of a memory must keep their order, also with those of others. */
  boolean isChained(Memory memory) {
    return chained.contains(memory);
  }

  /** Null if nothing can affect the memory's reads. */
  @Nullable OrderClass of(Memory memory) {
    return ofMemories.get(memory);
  }

  /** Whether a step uses a resource only by reads that may pass each other. */
  boolean onlyReads(Instruction step, OrderClass resource) {
    return step.opcode() == Opcode.CALL
        ? readByCalls.getOrDefault(step.callee(), Set.of()).contains(resource)
        : step.opcode() == Opcode.READ && !isChained(step.memory());
  }

  Set<OrderClass> usedBy(Instruction instruction) {
    if (instruction.opcode() == Opcode.CALL && instruction.external() == null) {
      return requireNonNull(ofCalls.get(instruction.callee()));
    }
    OrderClass resource = isAccess(instruction) ? of(instruction.memory()) : null;
    return resource == null ? Set.of() : Set.of(resource);
  }
}
