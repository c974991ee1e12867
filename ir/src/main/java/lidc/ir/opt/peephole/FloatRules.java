package lidc.ir.opt.peephole;

import static lidc.ir.opt.peephole.Patterns.as;
import static lidc.ir.opt.peephole.Patterns.is;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import org.jspecify.annotations.Nullable;

/** Rewrites of float operations that change no bit of any result, not even of a NaN. */
final class FloatRules implements Rules {
  @Override
  public @Nullable Value rewrite(Instruction instruction, Builder build) {
    return switch (instruction.opcode()) {
      case FADD -> sumOrProduct(instruction, -0.0, build);
      case FMUL -> sumOrProduct(instruction, 1, build);
      case FSUB -> withoutNeutral(instruction, 0);
      case FDIV -> quotient(instruction, build);
      case FEQ, FLT, FLE -> comparison(instruction, build);
      case FCONVERT -> instruction.type().equals(Type.F32) ? narrowing(instruction, build) : null;
      case FTOSI, FTOUI -> {
        Value single = widened(instruction.operand(0));
        yield single == null ? null : build.emit(instruction.opcode(), instruction.type(), single);
      }
      default -> null;
    };
  }

  /** The operands' order matters only if both are NaN, so any other constant goes to the right. */
  private static @Nullable Value sumOrProduct(
      Instruction operation, double neutral, Builder build) {
    return operation.operand(0) instanceof Constant first && !Double.isNaN(number(first))
        ? build.binary(operation.opcode(), operation.operand(1), first)
        : withoutNeutral(operation, neutral);
  }

  private static @Nullable Value withoutNeutral(Instruction operation, double neutral) {
    Value x = operation.operand(0);
    return is(operation.operand(1), Arithmetic.fromDouble(x.type(), neutral)) && isQuiet(x)
        ? x
        : null;
  }

  /** Any operation makes a signalling NaN quiet, so one can go only where no such NaN arrives. */
  private static boolean isQuiet(Value value) {
    return value instanceof Instruction source && source.opcode().isFloatOperation();
  }

  /** A power of two has an exact reciprocal, unless that overflows. */
  private static @Nullable Value quotient(Instruction division, Builder build) {
    if (!(division.operand(1) instanceof Constant divisor)) {
      return null;
    }
    double size = Math.abs(number(divisor));
    Constant reciprocal = constant(divisor.type(), 1 / number(divisor));
    boolean powerOfTwo = Double.isFinite(size) && size == Math.scalb(1.0, Math.getExponent(size));
    return powerOfTwo && Double.isFinite(number(reciprocal))
        ? build.binary(Opcode.FMUL, division.operand(0), reciprocal)
        : null;
  }

  /** Compares widened floats as floats. A bound moves to the next float that changes no answer. */
  private static @Nullable Value comparison(Instruction comparison, Builder build) {
    Opcode opcode = comparison.opcode();
    Value left = widened(comparison.operand(0));
    Value right = widened(comparison.operand(1));
    if (left != null && comparison.operand(1) instanceof Constant bound) {
      if (opcode == Opcode.FEQ && exactlySingle(bound) == null) {
        return Constant.FALSE;
      }
      right = neighbour(bound, opcode == Opcode.FLT);
    } else if (right != null && comparison.operand(0) instanceof Constant bound) {
      left = neighbour(bound, opcode == Opcode.FLE);
    }
    return left == null || right == null ? null : build.compare(opcode, left, right);
  }

  /** The nearest float at or above a double, or at or below it. */
  private static Constant neighbour(Constant bound, boolean above) {
    double exact = number(bound);
    float nearest = (float) exact;
    if (above ? nearest < exact : nearest > exact) {
      nearest = Math.nextAfter(nearest, exact);
    }
    return constant(Type.F32, nearest);
  }

  /** A double has over twice a float's digits, so one operation rounds alike by either way. */
  private static @Nullable Value narrowing(Instruction conversion, Builder build) {
    if (!(conversion.operand(0) instanceof Instruction wide)) {
      return null;
    }
    return switch (wide.opcode()) {
      case FCONVERT -> isQuiet(wide.operand(0)) ? wide.operand(0) : null;
      case SITOF, UITOF ->
          wide.operand(0).type().equals(Type.I32)
              ? build.emit(wide.opcode(), Type.F32, wide.operand(0))
              : null;
      case FADD, FSUB, FMUL, FDIV, FSQRT -> wide.userCount() == 1 ? onSingles(wide, build) : null;
      default -> null;
    };
  }

  private static @Nullable Value onSingles(Instruction wide, Builder build) {
    List<Value> operands = new ArrayList<>();
    for (Value operand : wide.operands()) {
      Value single = operand instanceof Constant known ? exactlySingle(known) : widened(operand);
      if (single == null) {
        return null;
      }
      operands.add(single);
    }
    return build.emit(wide.opcode(), Type.F32, operands);
  }

  /** The {@code x} of {@code (double) x}. */
  private static @Nullable Value widened(Value value) {
    Instruction conversion = as(value, Opcode.FCONVERT);
    return conversion != null && value.type().equals(Type.F64) ? conversion.operand(0) : null;
  }

  private static @Nullable Constant exactlySingle(Constant wide) {
    Constant single = constant(Type.F32, number(wide));
    return number(single) == number(wide) ? single : null;
  }

  private static double number(Constant constant) {
    return Arithmetic.toDouble(constant.type(), constant.bits());
  }

  private static Constant constant(Type type, double number) {
    return new Constant(type, Arithmetic.fromDouble(type, number));
  }
}
