package lidc.ir.kernel;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Kernel;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Value;
import lidc.ir.source.Location;

/**
 * Leaves a kernel one call of each external block that keeps state. Where there are several, they
 * go through a new shared function, whose calls take turns in program order like those of any
 * other.
 */
public final class StatefulBlocks {
  private StatefulBlocks() {}

  public static Kernel withOneCallEach(Kernel kernel) {
    var calls = new LinkedHashMap<Function, List<Instruction>>();
    for (Function function : kernel.functions()) {
      for (Instruction call : function.instructions()) {
        if (call.external() != null && call.hasEffect()) {
          calls.computeIfAbsent(call.callee(), unused -> new ArrayList<>()).add(call);
        }
      }
    }
    calls.values().removeIf(sites -> sites.size() == 1);
    if (calls.isEmpty()) {
      return kernel;
    }
    var shared = new ArrayList<Function>();
    calls.forEach(
        (declared, sites) -> {
          Function gate = forwarding(declared, sites.get(0).location());
          sites.forEach(call -> call.setOperand(0, new Address(gate)));
          shared.add(gate);
        });
    shared.addAll(kernel.shared());
    return new Kernel(kernel.signature(), kernel.body(), kernel.memories(), shared);
  }

  private static Function forwarding(Function declared, Location location) {
    var gate = new Function(declared.name(), declared.returnType(), location);
    var operands = new ArrayList<Value>(List.of(new Address(declared)));
    for (Parameter parameter : declared.parameters()) {
      operands.add(
          gate.addParameter(parameter.name(), parameter.type(), parameter.shape(), location));
    }
    Builder body = Builder.atEnd(gate.addBlock("entry"), location);
    body.ret(List.of(body.emit(Opcode.CALL, declared.returnType(), operands)));
    return gate;
  }
}
