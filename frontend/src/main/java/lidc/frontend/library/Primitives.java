package lidc.frontend.library;

import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;

/** The operations that C cannot spell. The library's sources call them as undefined functions. */
final class Primitives {
  private static final Map<String, Opcode> OPCODES =
      Map.of(
          "bits_of", Opcode.BITCAST,
          "real_of", Opcode.BITCAST,
          "square_root", Opcode.FSQRT,
          "high", Opcode.UMULH,
          "signed_high", Opcode.SMULH);

  private Primitives() {}

  static boolean isPrimitive(Function function) {
    return OPCODES.containsKey(function.name());
  }

  /** Turns each call of a primitive into its operation. All calls must be direct. */
  static void expand(Function function) {
    for (Instruction call : function.instructions()) {
      Opcode opcode = call.opcode() == Opcode.CALL ? OPCODES.get(call.callee().name()) : null;
      if (opcode != null) {
        List<Value> arguments = call.operands().subList(1, call.operands().size());
        call.replaceWith(Builder.before(call).emit(opcode, call.type(), arguments));
      }
    }
  }
}
