package lidc.ir.tune.registers;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;
import lidc.ir.region.Region;
import lidc.ir.source.Location;

/** New steps for one place in a region. They may use the variables of {@link Edits}. */
final class Code {
  private final List<Region.Step> steps = new ArrayList<>();
  private final Location location;

  Code(Location location) {
    this.location = location;
  }

  List<Region.Step> steps() {
    return steps;
  }

  Instruction emit(Opcode opcode, Type type, Value... operands) {
    var instruction = new Instruction(opcode, type, List.of(operands), location);
    steps.add(new Region.Operation(instruction));
    return instruction;
  }

  Value binary(Opcode opcode, Value left, long right) {
    return emit(opcode, left.type(), left, new Constant(left.type(), right));
  }

  Value compare(Opcode opcode, Value left, long right) {
    return emit(opcode, Type.I1, left, new Constant(left.type(), right));
  }

  /** Truncates, or extends with zeros. */
  Value resize(Value value, Type type) {
    return value.type().equals(type)
        ? value
        : emit(type.width() < value.type().width() ? Opcode.TRUNC : Opcode.ZEXT, type, value);
  }

  /** The same access, to another word. */
  Value copy(Instruction access, Memory memory, Value index) {
    Instruction copy = access.blankCopy();
    copy.setMemory(memory);
    copy.addOperand(index);
    access.operands().stream().skip(1).forEach(copy::addOperand);
    steps.add(new Region.Operation(copy));
    return copy;
  }

  Value get(Variable variable) {
    return emit(Opcode.LOAD, variable.shape().element(), new Address(variable));
  }

  void set(Variable variable, Value value) {
    emit(Opcode.STORE, Type.VOID, new Address(variable), bitsAs(variable.shape().element(), value));
  }

  Value bitsAs(Type type, Value value) {
    return value.type().equals(type) ? value : emit(Opcode.BITCAST, type, value);
  }

  Value read(Memory memory, Value index) {
    Instruction read = emit(Opcode.READ, Type.integer(memory.width()), index);
    read.setMemory(memory);
    return read;
  }

  void write(Memory memory, Value index, Value word) {
    emit(Opcode.WRITE, Type.VOID, index, bitsAs(Type.integer(memory.width()), word))
        .setMemory(memory);
  }

  /** Adds a conditional, and gives its true arm to fill. */
  Code when(Value condition) {
    return when(condition, false);
  }

  /** The same for an arm that is so rare that no iteration should be planned around it. */
  Code whenRarely(Value condition) {
    return when(condition, true);
  }

  private Code when(Value condition, boolean isLate) {
    var arm = new Code(location);
    steps.add(
        new Region.Conditional(
            condition, new Region(arm.steps), new Region(List.of()), List.of(), location, isLate));
    return arm;
  }
}
