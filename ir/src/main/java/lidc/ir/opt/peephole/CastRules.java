package lidc.ir.opt.peephole;

import static lidc.ir.opt.peephole.Patterns.as;
import static lidc.ir.opt.peephole.Patterns.asExtension;

import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.opt.bits.Bits;
import org.jspecify.annotations.Nullable;

/** Collapses chains of casts, and moves truncations towards the operands. */
final class CastRules implements Rules {
  @Override
  public @Nullable Value rewrite(Instruction cast, Builder build) {
    return switch (cast.opcode()) {
      case TRUNC ->
          cast.operand(0) instanceof Instruction source
              ? truncation(source, cast.type(), build)
              : null;
      case ZEXT -> zeroExtension(cast.operand(0), cast.type(), build);
      case SEXT -> signExtension(cast.operand(0), cast.type(), build);
      case BITCAST -> bitcast(cast.operand(0), cast.type(), build);
      default -> null;
    };
  }

  private static @Nullable Value truncation(Instruction source, Type type, Builder build) {
    if (source.opcode() == Opcode.TRUNC || asExtension(source) != null) {
      return build.resize(source.operand(0), type, source.opcode() == Opcode.SEXT);
    }
    if ((Bits.possibleOnes(source) & type.mask()) == 0) {
      return new Constant(type, 0);
    }
    return source.userCount() == 1 && Narrowing.canTruncate(source, type)
        ? Narrowing.truncated(source, type, build)
        : null;
  }

  private static @Nullable Value zeroExtension(Value source, Type type, Builder build) {
    Instruction inner = as(source, Opcode.ZEXT);
    if (inner != null) {
      return build.resize(inner.operand(0), type, false);
    }
    Instruction cut = as(source, Opcode.TRUNC);
    return cut != null && Bits.unsignedWidth(cut.operand(0)) <= source.type().width()
        ? build.resize(cut.operand(0), type, false)
        : null;
  }

  private static @Nullable Value signExtension(Value source, Type type, Builder build) {
    if (Bits.isNonNegative(source)) {
      return build.resize(source, type, false);
    }
    Instruction inner = as(source, Opcode.SEXT);
    return inner == null ? null : build.resize(inner.operand(0), type, true);
  }

  private static @Nullable Value bitcast(Value source, Type type, Builder build) {
    if (source.type().equals(type)) {
      return source;
    }
    Instruction inner = as(source, Opcode.BITCAST);
    return inner == null ? null : build.emit(Opcode.BITCAST, type, inner.operand(0));
  }
}
