package lidc.ir.kernel;

import java.util.Map;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;

/** Takes values apart into little-endian runs of bytes, and puts them together again. */
final class Words {
  private Words() {}

  static Type ofBytes(long bytes) {
    return Type.integer((int) bytes * Byte.SIZE);
  }

  /** The bytes of {@code value} from {@code first} on, as an integer of the given type. */
  static Value extract(Value value, long first, Type type, Builder builder) {
    Value bits = cast(value, Type.integer(value.type().width()), builder);
    return builder.resize(
        first == 0 ? bits : builder.binary(Opcode.LSHR, bits, first * Byte.SIZE), type, false);
  }

  /** A value of the given type from integers, each with the number of its first byte. */
  static Value assemble(Map<Long, Value> parts, Type type, Builder builder) {
    Type whole = Type.integer(type.width());
    Value bits =
        parts.entrySet().stream()
            .map(part -> place(part.getValue(), part.getKey(), whole, builder))
            .reduce((low, high) -> builder.binary(Opcode.OR, low, high))
            .orElseThrow();
    return cast(bits, type, builder);
  }

  /** An integer, moved up to byte {@code first} of a wider one. */
  static Value place(Value part, long first, Type whole, Builder builder) {
    Value wide = builder.resize(part, whole, false);
    return first == 0 ? wide : builder.binary(Opcode.SHL, wide, first * Byte.SIZE);
  }

  /** The same bits under a type of the same width. */
  static Value cast(Value value, Type type, Builder builder) {
    return value.type().equals(type) ? value : builder.emit(Opcode.BITCAST, type, value);
  }

  static Instruction like(Instruction old, Instruction access) {
    if (old.isVolatile()) {
      access.markVolatile();
    }
    return access;
  }
}
