package lidc.ir.tune.queue;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Leeway;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;
import lidc.ir.source.Location;

/** Appends new operations to a list of steps. */
record Steps(List<Region.Step> list, Location location) {
  Instruction emit(Opcode opcode, Type type, Value... operands) {
    return add(new Instruction(opcode, type, List.of(operands), location));
  }

  Instruction add(Instruction instruction) {
    list.add(new Region.Operation(instruction));
    return instruction;
  }

  /** A read like another, which may run ahead. */
  Instruction read(Instruction model, Leeway leeway) {
    Instruction read = model.blankCopy();
    read.addOperand(model.operand(0));
    read.setLeeway(leeway);
    return add(read);
  }

  Value select(Value condition, Value ifTrue, Value ifFalse) {
    return ifTrue.equals(ifFalse)
        ? ifTrue
        : emit(Opcode.SELECT, ifTrue.type(), condition, ifTrue, ifFalse);
  }

  /** Combines at least one flag, in a balanced tree. */
  Value reduce(Opcode opcode, List<? extends Value> flags) {
    int half = flags.size() / 2;
    return half == 0
        ? flags.get(0)
        : emit(
            opcode,
            Type.I1,
            reduce(opcode, flags.subList(0, half)),
            reduce(opcode, flags.subList(half, flags.size())));
  }

  /** A choice that waits only for the arm that it takes. */
  Value steer(
      Value condition,
      List<Region.Step> yes,
      Value ifTrue,
      List<Region.Step> no,
      Value ifFalse,
      boolean isTrueArmLate) {
    var phi = new Instruction(Opcode.PHI, ifTrue.type(), List.of(), location);
    list.add(
        new Region.Conditional(
            condition,
            new Region(yes),
            new Region(no),
            List.of(new Region.Merge(phi, ifTrue, ifFalse)),
            location,
            isTrueArmLate));
    return phi;
  }

  /** The steps of a new arm. */
  Steps arm() {
    return new Steps(new ArrayList<>(), location);
  }
}
