package lidc.ir.kernel;

import java.util.LinkedHashMap;
import java.util.Map;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.cdfg.Variable;

/**
 * Rewrites the loads and stores of objects for their places in hardware. The old ones stay until
 * {@link #finish}, since an index that is still to be used may be an old load.
 */
final class Accesses {
  private final ObjectUses uses;
  private final PointerIndices indices;
  private final Map<Instruction, Value> replacements = new LinkedHashMap<>();

  Accesses(ObjectUses uses, PointerIndices indices) {
    this.uses = uses;
    this.indices = indices;
  }

  /** For an object that is never written. */
  void toValue(Variable object, Value value) {
    for (Instruction load : uses.accesses(object)) {
      replacements.put(load, cast(value, load.type(), Builder.before(load)));
    }
  }

  void toLocal(Variable object, Address local) {
    Type type = object.shape().element();
    for (Instruction old : uses.accesses(object)) {
      Builder builder = Builder.before(old);
      replacements.put(
          old,
          old.opcode() == Opcode.LOAD
              ? cast(builder.load(type, local), old.type(), builder)
              : builder.store(local, cast(old.operand(1), type, builder)));
    }
  }

  void toMemory(Variable object, Memory memory) {
    Constant first = firstIndex(memory);
    for (Instruction old : uses.accesses(object)) {
      Builder builder = Builder.before(old);
      Value index =
          object.shape().form() == Shape.Form.SINGLE
              ? first
              : builder.resize(indices.of(old.operand(0)), first.type(), true);
      boolean reads = old.opcode() == Opcode.LOAD;
      Instruction access =
          reads
              ? builder.read(memory, index)
              : builder.write(
                  memory, index, cast(old.operand(1), Type.integer(memory.width()), builder));
      if (old.isVolatile()) {
        access.markVolatile();
      }
      replacements.put(old, reads ? cast(access, old.type(), builder) : access);
    }
  }

  /** Erases the old accesses, also those through null, which a valid run never makes. */
  void finish() {
    uses.strays().forEach(stray -> replacements.put(stray, new Undefined(stray.type())));
    replacements.forEach(Instruction::replaceWith);
  }

  static Constant firstIndex(Memory memory) {
    return new Constant(Type.integer(memory.addressWidth()), 0);
  }

  /** The same bits under a type of the same width. */
  static Value cast(Value value, Type type, Builder builder) {
    return value.type().equals(type) ? value : builder.emit(Opcode.BITCAST, type, value);
  }
}
