package lidc.ir.kernel;

import java.util.List;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.flow.BlockOrder;
import lidc.ir.pointer.Access;
import lidc.ir.pointer.PointsTo;

/** Refuses the uses of pointers that need addresses outside the circuit, which it cannot know. */
final class HardwareRules {
  private final PointsTo pointsTo;
  private final Refusals refusals;

  HardwareRules(PointsTo pointsTo, Refusals refusals) {
    this.pointsTo = pointsTo;
    this.refusals = refusals;
  }

  /** Checks that what is accessed is an object of the circuit. */
  void checkTargets(Function function) {
    for (Instruction access : BlockOrder.instructions(function)) {
      if (access.opcode() == Opcode.LOAD || access.opcode() == Opcode.STORE) {
        if (pointsTo.of(access.operand(0)).places().containsKey(PointsTo.FOREIGN)) {
          refusals.foreignPointer(access);
        } else if (isFixedAddress(access.operand(0))) {
          refusals.noObject(access);
        }
      }
    }
  }

  /** Checks that no pointer leaves through a port, and that no two arrays are taken for one. */
  void checkPorts(List<Function> functions, ObjectUses uses, PortRequests ports) {
    for (Variable object : uses.objects().stream().filter(ports::isOutside).toList()) {
      for (Access access : uses.accesses(object)) {
        boolean storesPointer =
            !access.isLoad()
                && access.instruction().operand(1) instanceof Instruction cast
                && cast.opcode() == Opcode.BITCAST
                && cast.operand(0).type().isPointer()
                && !(cast.operand(0) instanceof Constant);
        if (storesPointer || object.shape().element().isPointer()) {
          refusals.pointerAtPort(access.instruction(), object);
        }
      }
    }
    functions.stream()
        .flatMap(function -> BlockOrder.instructions(function).stream())
        .filter(use -> PointsTo.isComparison(use) || PointsTo.isDifference(use))
        .forEach(use -> checkPair(use, ports));
  }

  private boolean isFixedAddress(Value pointer) {
    if (!pointsTo.of(pointer).places().isEmpty()) {
      return false;
    }
    Value base = pointer;
    while (base instanceof Instruction step
        && (step.opcode() == Opcode.OFFSET || step.opcode() == Opcode.BITCAST)) {
      base = step.operand(0);
    }
    return base instanceof Constant literal
        ? literal.bits() != 0
        : base instanceof Instruction number
            && number.opcode().isPure()
            && number.type().isInteger();
  }

  // Two objects are never equal, unless the caller chose them: think of a range's begin and end.
  private void checkPair(Instruction use, PortRequests ports) {
    List<List<Variable>> sides =
        PointsTo.pair(use).stream()
            .map(pointer -> pointsTo.of(pointer).objects())
            .distinct()
            .toList();
    if (sides.size() == 2
        && sides.stream().allMatch(side -> side.size() == 1 && ports.isOutside(side.get(0)))) {
      refusals.unrelatedPointers(use, sides.stream().map(side -> side.get(0)).toList());
    }
  }
}
