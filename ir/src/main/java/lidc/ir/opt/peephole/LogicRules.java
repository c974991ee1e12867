package lidc.ir.opt.peephole;

import static lidc.ir.opt.peephole.Patterns.areComplements;
import static lidc.ir.opt.peephole.Patterns.as;
import static lidc.ir.opt.peephole.Patterns.asExtension;
import static lidc.ir.opt.peephole.Patterns.asUnshared;
import static lidc.ir.opt.peephole.Patterns.beforeExtension;
import static lidc.ir.opt.peephole.Patterns.complemented;
import static lidc.ir.opt.peephole.Patterns.partnerOf;
import static lidc.ir.opt.peephole.Patterns.zero;

import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Relation;
import lidc.ir.opt.bits.Bits;
import org.jspecify.annotations.Nullable;

/** Simplifies AND, OR and XOR, of words and of truth values alike. */
final class LogicRules implements Rules {
  @Override
  public @Nullable Value rewrite(Instruction instruction, Builder build) {
    Opcode opcode = instruction.opcode();
    if (opcode != Opcode.AND && opcode != Opcode.OR && opcode != Opcode.XOR) {
      return null;
    }
    Value a = instruction.operand(0);
    Value b = instruction.operand(1);
    Value simpler;
    if (b instanceof Constant constant) {
      simpler = withConstant(opcode, a, constant, build);
    } else {
      simpler = opcode == Opcode.XOR ? difference(a, b, build) : lattice(opcode, a, b, build);
    }
    return simpler != null ? simpler : beforeExtending(opcode, a, b, build);
  }

  private static @Nullable Value withConstant(
      Opcode opcode, Value x, Constant constant, Builder build) {
    long ones = Bits.possibleOnes(x);
    long bits = constant.bits();
    if (opcode == Opcode.AND ? (ones & ~bits) == 0 : bits == 0) {
      return x;
    }
    if (opcode == Opcode.AND && (ones & bits) == 0) {
      return zero(x);
    }
    if (opcode == Opcode.OR && (ones & ~bits) == 0) {
      return constant;
    }
    Instruction inner = as(x, opcode);
    if (inner != null && inner.operand(1) instanceof Constant other) {
      long both = Arithmetic.evaluate(opcode, x.type(), x.type(), bits, other.bits(), 0);
      return build.binary(opcode, inner.operand(0), both);
    }
    if (opcode == Opcode.XOR && x instanceof Instruction test && test.userCount() == 1) {
      return Relation.of(test, false).map(opposite -> opposite.emit(build)).orElse(null);
    }
    return null;
  }

  private static @Nullable Value difference(Value a, Value b, Builder build) {
    if (a.equals(b) || areComplements(a, b)) {
      return new Constant(a.type(), a.equals(b) ? 0 : -1);
    }
    Value x = complemented(a);
    Value y = complemented(b);
    if (x != null && y != null) {
      return build.binary(Opcode.XOR, x, y);
    }
    Value rest = partnerOf(a, Opcode.XOR, b);
    return rest != null ? rest : partnerOf(b, Opcode.XOR, a);
  }

  private static @Nullable Value lattice(Opcode opcode, Value a, Value b, Builder build) {
    if (a.equals(b)) {
      return a;
    }
    if (areComplements(a, b)) {
      return new Constant(a.type(), opcode == Opcode.AND ? 0 : -1);
    }
    Value x = asUnshared(a, Opcode.XOR) == null ? null : complemented(a);
    Value y = asUnshared(b, Opcode.XOR) == null ? null : complemented(b);
    if (x != null && y != null) {
      return build.not(build.binary(dual(opcode), x, y));
    }
    Value simpler = absorb(opcode, a, b, build);
    return simpler != null ? simpler : absorb(opcode, b, a, build);
  }

  /** {@code x & (x & y)}, {@code x & (x | y)}, {@code x & (~x | y)}, and their duals. */
  private static @Nullable Value absorb(Opcode opcode, Value x, Value other, Builder build) {
    if (partnerOf(x, opcode, other) != null) {
      return other;
    }
    Instruction inner = as(other, dual(opcode));
    if (inner == null) {
      return null;
    }
    if (inner.operands().contains(x)) {
      return x;
    }
    for (int i = 0; i < 2; i++) {
      if (areComplements(x, inner.operand(i))) {
        return build.binary(opcode, x, inner.operand(1 - i));
      }
    }
    return null;
  }

  private static Opcode dual(Opcode opcode) {
    return opcode == Opcode.AND ? Opcode.OR : Opcode.AND;
  }

  private static @Nullable Value beforeExtending(Opcode opcode, Value a, Value b, Builder build) {
    Instruction extension = asExtension(a);
    Value narrow = extension == null ? null : beforeExtension(b, extension);
    return extension == null || narrow == null
        ? null
        : build.emit(
            extension.opcode(), a.type(), build.binary(opcode, extension.operand(0), narrow));
  }
}
