package lidc.ir.kernel;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.pointer.PointerParts;
import lidc.ir.source.Location;

/**
 * What the objects of one kernel share while they are bound. The old loads and stores stay until
 * {@link #finish}, since an index that is still to be used may be an old load.
 */
final class Binding {
  private final Inliner.Result inlined;
  private final PointerParts parts;
  private final Map<String, Memory> memories = new LinkedHashMap<>();
  private final Map<String, Integer> namesakes = new HashMap<>();
  private final Map<Variable, Function> owners = new HashMap<>();
  private final Map<Function, Set<Function>> callees = new HashMap<>();
  private final Map<Instruction, Value> replacements = new LinkedHashMap<>();

  Binding(Inliner.Result inlined, PointerParts parts) {
    this.inlined = inlined;
    this.parts = parts;
    for (Function function : inlined.bodies()) {
      for (Variable local : function.locals()) {
        owners.put(local, function);
        function.removeLocal(local);
      }
      callees.put(function, function.sharedCallees());
    }
  }

  PointerParts parts() {
    return parts;
  }

  /** Whether an object lasts only as long as one call of the function. */
  boolean owns(Function function, Variable object) {
    return function.equals(owners.get(object));
  }

  /** Notes that an object comes with each call of the kernel, or goes with it. */
  void passesWithCall(Variable object) {
    owners.put(object, inlined.body());
  }

  /** The shared functions that a call of {@code function} may run. */
  Set<Function> calleesOf(Function function) {
    return requireNonNull(callees.get(function));
  }

  /** The first memory with a C name keeps it; later ones get a number. */
  String memoryName(String wanted) {
    String name = wanted;
    while (memories.containsKey(name)) {
      name = wanted + "_" + (namesakes.merge(wanted, 1, Integer::sum) + 1);
    }
    return name;
  }

  Memory add(Memory memory) {
    memories.put(memory.name(), memory);
    return memory;
  }

  void replace(Instruction access, Value result) {
    replacements.put(access, result);
  }

  /** Erases the old accesses, and gives the memories. */
  List<Memory> finish() {
    replacements.forEach(Instruction::replaceWith);
    return List.copyOf(memories.values());
  }

  static Value address(Memory memory, Value index, Builder builder) {
    return builder.resize(index, Type.integer(memory.addressWidth()), true);
  }

  static Optional<Builder> beforeReturn(Function function, Location location) {
    return function.firstReturn().map(end -> Builder.atEnd(end.block(), location));
  }
}
