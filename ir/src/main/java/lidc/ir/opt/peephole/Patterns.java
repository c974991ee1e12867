package lidc.ir.opt.peephole;

import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.opt.bits.Bits;
import org.jspecify.annotations.Nullable;

/** The questions that rules ask about operands. */
final class Patterns {
  private Patterns() {}

  /** The value as an instruction, if it has that opcode. */
  static @Nullable Instruction as(Value value, Opcode opcode) {
    return value instanceof Instruction found && found.opcode() == opcode ? found : null;
  }

  /** As {@link #as}, if the instruction also has just one user. */
  static @Nullable Instruction asUnshared(Value value, Opcode opcode) {
    Instruction found = as(value, opcode);
    return found != null && found.userCount() == 1 ? found : null;
  }

  /** The value as a shift of that kind, by a constant between 0 and its width, exclusive. */
  static @Nullable Instruction asConstantShift(Value value, Opcode opcode) {
    Instruction found = as(value, opcode);
    return found != null && Bits.shiftDistance(found) > 0 ? found : null;
  }

  static @Nullable Instruction asExtension(Value value) {
    Instruction found = as(value, Opcode.ZEXT);
    return found != null ? found : as(value, Opcode.SEXT);
  }

  /** Whether the value is the constant with these low bits. */
  static boolean is(Value value, long bits) {
    return value instanceof Constant constant && constant.bits() == (bits & value.type().mask());
  }

  /** The {@code x} of {@code ~x}. */
  static @Nullable Value complemented(Value value) {
    Instruction xor = as(value, Opcode.XOR);
    return xor != null && is(xor.operand(1), -1) ? xor.operand(0) : null;
  }

  static boolean areComplements(Value a, Value b) {
    return a.equals(complemented(b)) || b.equals(complemented(a));
  }

  /** The {@code x} of {@code 0 - x}. */
  static @Nullable Value negated(Value value) {
    Instruction difference = as(value, Opcode.SUB);
    return difference != null && is(difference.operand(0), 0) ? difference.operand(1) : null;
  }

  /** The {@code y} of {@code x op y} or {@code y op x}. */
  static @Nullable Value partnerOf(Value x, Opcode opcode, Value value) {
    Instruction pair = as(value, opcode);
    int index = pair == null ? -1 : pair.operands().indexOf(x);
    return pair == null || index < 0 ? null : pair.operand(1 - index);
  }

  /** The {@code x} for which the value is {@code extension} applied to {@code x} instead. */
  static @Nullable Value beforeExtension(Value value, Instruction extension) {
    Type narrow = extension.operand(0).type();
    if (value instanceof Constant constant) {
      var low = new Constant(narrow, constant.bits());
      return is(value, extension.opcode() == Opcode.SEXT ? low.signed() : low.bits()) ? low : null;
    }
    Instruction alike = as(value, extension.opcode());
    return alike != null && alike.operand(0).type().equals(narrow) ? alike.operand(0) : null;
  }

  static Constant zero(Value like) {
    return new Constant(like.type(), 0);
  }
}
