package lidc.ir.print;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Symbol;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;

/** A place in an object that never changes. */
record ConstantString(Variable object, long offset) {
  /** The one place that a pointer always has, if it is such a place. */
  static Optional<ConstantString> at(Value pointer) {
    long offset = 0;
    Value base = pointer;
    while (base instanceof Instruction step
        && step.opcode() == Opcode.OFFSET
        && step.operand(1) instanceof Constant bytes) {
      offset += bytes.bits();
      base = step.operand(0);
    }
    return base instanceof Address address ? in(address.symbol(), offset) : Optional.empty();
  }

  /**
   * The places among which phis, selects and constant tables choose a pointer; none if it may point
   * anywhere else.
   */
  static List<ConstantString> choices(Value pointer) {
    var found = new LinkedHashSet<ConstantString>();
    var seen = new HashSet<>(List.of(pointer));
    var work = new ArrayDeque<>(List.of(pointer));
    while (!work.isEmpty()) {
      Value value = work.remove();
      Optional<ConstantString> place = at(value);
      if (place.isPresent()) {
        found.add(place.get());
      } else if (value instanceof Instruction choice
          && (choice.opcode() == Opcode.PHI || choice.opcode() == Opcode.SELECT)) {
        choice.operands().stream()
            .filter(operand -> operand.type().isPointer() && seen.add(operand))
            .forEach(work::add);
      } else if (!(value instanceof Undefined)) {
        List<ConstantString> entries = tableEntries(value);
        if (entries.isEmpty()) {
          return List.of();
        }
        found.addAll(entries);
      }
    }
    return List.copyOf(found);
  }

  private static List<ConstantString> tableEntries(Value value) {
    if (!(value instanceof Instruction load) || load.opcode() != Opcode.LOAD) {
      return List.of();
    }
    Value base = load.operand(0);
    while (base instanceof Instruction step && step.opcode() == Opcode.OFFSET) {
      base = step.operand(0);
    }
    Optional<ConstantString> exact = at(load.operand(0));
    List<Optional<ConstantString>> entries =
        at(base).stream()
            .flatMap(table -> table.object.relocations().stream())
            .filter(entry -> exact.isEmpty() || exact.get().offset == entry.offset())
            .map(entry -> in(entry.target(), entry.addend()))
            .toList();
    return entries.stream().allMatch(Optional::isPresent)
        ? entries.stream().map(Optional::orElseThrow).toList()
        : List.of();
  }

  private static Optional<ConstantString> in(Symbol symbol, long offset) {
    return symbol instanceof Variable object
            && object.isConstant()
            && object.storage() == Variable.Storage.STATIC
            && offset >= 0
        ? Optional.of(new ConstantString(object, offset))
        : Optional.empty();
  }

  /** The bytes before the terminator, one char each. */
  String text() {
    byte[] bytes = object.initialBytes();
    var text = new StringBuilder();
    for (long at = offset; at < bytes.length && bytes[(int) at] != 0; at++) {
      text.append((char) Byte.toUnsignedInt(bytes[(int) at]));
    }
    return text.toString();
  }

  Value pointer(Builder builder) {
    var start = new Address(object);
    return offset == 0
        ? start
        : builder.emit(Opcode.OFFSET, Type.POINTER, start, new Constant(Type.I64, offset));
  }
}
