package lidc.ir.lower;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.region.Region;
import lidc.ir.region.Regions;

/**
 * Finds the registers that each of the overlapped calls reads once, and then writes once. Such a
 * word can go straight to the next call, without the cycles of a write and a read.
 */
final class CallStates {
  private CallStates() {}

  static Set<Memory> of(Kernel kernel) {
    if (!kernel.signature().calls().overlap()) {
      return Set.of();
    }
    Set<Instruction> always =
        Regions.of(kernel.body()).steps().stream()
            .filter(Region.Operation.class::isInstance)
            .map(step -> ((Region.Operation) step).instruction())
            .collect(Collectors.toSet());
    var accesses = new HashMap<Memory, List<Instruction>>();
    for (Function function : kernel.functions()) {
      Regions.of(function)
          .operations()
          .filter(step -> step.opcode() == Opcode.READ || step.opcode() == Opcode.WRITE)
          .forEach(
              step ->
                  accesses.computeIfAbsent(step.memory(), memory -> new ArrayList<>()).add(step));
    }
    accesses
        .entrySet()
        .removeIf(
            own ->
                own.getKey().kind() != Memory.Kind.REGISTER
                    || !own.getValue().stream()
                        .map(Instruction::opcode)
                        .toList()
                        .equals(List.of(Opcode.READ, Opcode.WRITE))
                    || own.getValue().stream()
                        .anyMatch(step -> step.isVolatile() || !always.contains(step)));
    return accesses.keySet();
  }
}
