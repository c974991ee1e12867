package lidc.ir.opt;

import java.util.function.ToIntFunction;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;

/**
 * The only pass that changes results: it treats floats as real numbers. It multiplies by the
 * reciprocals of constants, regroups sums and products, and splits those over a loop. Keeps the
 * structured form.
 */
public final class FastMath implements FunctionPass {
  public static final String NAME = "fast-math";

  private final ToIntFunction<Computation> latency;

  /** {@code latency} gives the register stages of an operation. */
  public FastMath(ToIntFunction<Computation> latency) {
    this.latency = latency;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void run(Function function) {
    for (Instruction instruction : BlockOrder.instructions(function)) {
      if (instruction.type().isFloat()
          && instruction.operands().size() == 2
          && instruction.operand(1) instanceof Constant constant) {
        simplify(instruction, Arithmetic.toDouble(constant.type(), constant.bits()));
      }
    }
    new ShortenRecurrences().reassociate(function, Type.Kind.FLOAT);
    PartialSums.splitAll(function, latency);
  }

  private static void simplify(Instruction operation, double constant) {
    Opcode opcode = operation.opcode();
    Value x = operation.operand(0);
    boolean sum = opcode == Opcode.FADD || opcode == Opcode.FSUB;
    if ((sum && constant == 0) || (opcode == Opcode.FMUL && constant == 1)) {
      operation.replaceWith(x);
    } else if (opcode == Opcode.FDIV) {
      long reciprocal = Arithmetic.fromDouble(x.type(), 1 / constant);
      if (Double.isFinite(Arithmetic.toDouble(x.type(), reciprocal))) {
        operation.replaceWith(Builder.before(operation).binary(Opcode.FMUL, x, reciprocal));
      }
    }
  }
}
