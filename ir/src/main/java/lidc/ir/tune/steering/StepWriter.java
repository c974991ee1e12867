package lidc.ir.tune.steering;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;
import lidc.ir.source.Location;

/** Collects the steps of a new region. Its logic leaves out operations on constants. */
final class StepWriter {
  private final List<Region.Step> steps = new ArrayList<>();
  private final Location location;

  /** New instructions stand at {@code location}. */
  StepWriter(Location location) {
    this.location = location;
  }

  Region region() {
    return new Region(steps);
  }

  void add(Region.Step step) {
    steps.add(step);
  }

  Instruction emit(Opcode opcode, Type type, Value... operands) {
    var instruction = new Instruction(opcode, type, List.of(operands), location);
    add(new Region.Operation(instruction));
    return instruction;
  }

  /** A phi, which the caller makes part of a loop or a conditional. */
  Instruction phi(Type type, String name) {
    var phi = new Instruction(Opcode.PHI, type, List.of(), location);
    phi.setName(name);
    return phi;
  }

  Value not(Value bit) {
    return bit instanceof Constant known
        ? new Constant(Type.I1, ~known.bits())
        : emit(Opcode.XOR, Type.I1, bit, Constant.TRUE);
  }

  /** False if either is, even if the other is X. */
  Value and(Value a, Value b) {
    return a.equals(Constant.TRUE)
        ? b
        : b.equals(Constant.TRUE) ? a : emit(Opcode.AND, Type.I1, a, b);
  }

  /** Whether a bit has a given value. */
  Value is(Value bit, boolean value) {
    return value ? bit : not(bit);
  }

  Instruction select(Value condition, Value ifTrue, Value ifFalse) {
    return emit(Opcode.SELECT, ifTrue.type(), condition, ifTrue, ifFalse);
  }
}
