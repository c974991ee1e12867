package lidc.ir.opt.peephole;

import static lidc.ir.opt.peephole.Patterns.areComplements;
import static lidc.ir.opt.peephole.Patterns.as;
import static lidc.ir.opt.peephole.Patterns.asExtension;
import static lidc.ir.opt.peephole.Patterns.asUnshared;
import static lidc.ir.opt.peephole.Patterns.beforeExtension;
import static lidc.ir.opt.peephole.Patterns.complemented;
import static lidc.ir.opt.peephole.Patterns.is;

import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Definition;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import org.jspecify.annotations.Nullable;

/**
 * Simplifies selects. One of truth values becomes AND or OR, which also hide an unknown operand.
 */
final class SelectRules implements Rules {
  @Override
  public @Nullable Value rewrite(Instruction select, Builder build) {
    if (select.opcode() != Opcode.SELECT) {
      return null;
    }
    Value condition = select.operand(0);
    Value ifTrue = select.operand(1);
    Value ifFalse = select.operand(2);
    if (ifFalse instanceof Undefined || ifTrue.equals(ifFalse) || is(condition, 1)) {
      return ifTrue;
    }
    if (ifTrue instanceof Undefined || !(condition instanceof Definition)) {
      return ifFalse;
    }
    Value opposite = complemented(condition);
    if (opposite != null) {
      return build.select(opposite, /* ifTrue= */ ifFalse, /* ifFalse= */ ifTrue);
    }
    Value knownTrue = given(condition, true, ifTrue);
    Value knownFalse = given(condition, false, ifFalse);
    if (!knownTrue.equals(ifTrue) || !knownFalse.equals(ifFalse)) {
      return build.select(condition, knownTrue, knownFalse);
    }
    Value simpler =
        select.type().equals(Type.I1)
            ? logic(condition, ifTrue, ifFalse, build)
            : extension(condition, ifTrue, ifFalse, build);
    return simpler != null ? simpler : nested(condition, ifTrue, ifFalse, build);
  }

  /** What an arm is, once the condition is known. */
  private static Value given(Value condition, boolean holds, Value arm) {
    if (arm.equals(condition) || areComplements(arm, condition)) {
      return arm.equals(condition) == holds ? Constant.TRUE : Constant.FALSE;
    }
    Instruction inner = as(arm, Opcode.SELECT);
    return inner != null && inner.operand(0).equals(condition) ? inner.operand(holds ? 1 : 2) : arm;
  }

  private static @Nullable Value logic(
      Value condition, Value ifTrue, Value ifFalse, Builder build) {
    if (ifTrue instanceof Constant) {
      return is(ifTrue, 1)
          ? build.binary(Opcode.OR, condition, ifFalse)
          : build.binary(Opcode.AND, build.not(condition), ifFalse);
    }
    if (ifFalse instanceof Constant) {
      return is(ifFalse, 0)
          ? build.binary(Opcode.AND, condition, ifTrue)
          : build.binary(Opcode.OR, build.not(condition), ifTrue);
    }
    return null;
  }

  /** {@code c ? 1 : 0} extends {@code c}; a select of extended values is done before extending. */
  private static @Nullable Value extension(
      Value condition, Value ifTrue, Value ifFalse, Builder build) {
    Type type = ifTrue.type();
    if (!type.isInteger()) {
      return null;
    }
    if (is(ifFalse, 0) && (is(ifTrue, 1) || is(ifTrue, -1))) {
      return build.resize(condition, type, is(ifTrue, -1));
    }
    if (is(ifTrue, 0) && (is(ifFalse, 1) || is(ifFalse, -1))) {
      return build.resize(build.not(condition), type, is(ifFalse, -1));
    }
    Instruction model = asExtension(ifTrue instanceof Constant ? ifFalse : ifTrue);
    if (model == null) {
      return null;
    }
    Value a = beforeExtension(ifTrue, model);
    Value b = beforeExtension(ifFalse, model);
    return a == null || b == null
        ? null
        : build.emit(model.opcode(), type, build.select(condition, a, b));
  }

  /** Two selects between just two values are one, on a combined condition. */
  private static @Nullable Value nested(
      Value condition, Value ifTrue, Value ifFalse, Builder build) {
    Instruction inner = asUnshared(ifTrue, Opcode.SELECT);
    if (inner != null && isArmOf(inner, ifFalse)) {
      boolean inTrueArm = inner.operand(1).equals(ifFalse);
      Value avoids = inTrueArm ? build.not(inner.operand(0)) : inner.operand(0);
      Value both = build.binary(Opcode.AND, condition, avoids);
      return build.select(both, inner.operand(inTrueArm ? 2 : 1), ifFalse);
    }
    inner = asUnshared(ifFalse, Opcode.SELECT);
    if (inner != null && isArmOf(inner, ifTrue)) {
      boolean inTrueArm = inner.operand(1).equals(ifTrue);
      Value chooses = inTrueArm ? inner.operand(0) : build.not(inner.operand(0));
      Value either = build.binary(Opcode.OR, condition, chooses);
      return build.select(either, ifTrue, inner.operand(inTrueArm ? 2 : 1));
    }
    return null;
  }

  private static boolean isArmOf(Instruction select, Value value) {
    return select.operand(1).equals(value) || select.operand(2).equals(value);
  }
}
