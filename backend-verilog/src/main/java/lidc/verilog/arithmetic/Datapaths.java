package lidc.verilog.arithmetic;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.cdfg.Computation;
import lidc.ir.cdfg.Computation.Operand;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Wire;
import lidc.ir.target.Target;
import lidc.verilog.floating.FloatUnits;
import lidc.verilog.integer.BoundedLogic;
import lidc.verilog.integer.Divider;
import lidc.verilog.integer.Multiplier;
import lidc.verilog.integer.Rows;
import org.jspecify.annotations.Nullable;

/**
 * Builds the datapath of any pure operation, for one target and clock period. Its result is that of
 * {@link lidc.ir.cdfg.Arithmetic#evaluate}, at every latency.
 *
 * <p>A datapath has an input {@link Computation#port} for each operand that is not constant, an
 * input {@link Pipeliner#enable} for each stage, and the output {@link #RESULT}. It has no reset.
 */
public final class Datapaths {
  public static final String RESULT = "y";

  private final Target target;
  private final int budget;
  private final Pipeliner pipeliner;
  private final FoldedDatapaths folded;

  /** The period is in picoseconds. */
  public Datapaths(Target target, int period) {
    this.target = target;
    budget = period - target.register().overhead();
    pipeliner = new Pipeliner(target, period);
    folded = new FoldedDatapaths(this, target, period);
  }

  /** The datapath with exactly {@code latency} register stages, even if that misses the period. */
  public NetModule build(Computation operation, int latency) {
    return latency == 0
        ? logic(operation, Integer.MAX_VALUE)
        : pipeliner.cut(logic(operation, budget), latency);
  }

  /** The fewest stages that meet the period, or that come as near to it as the target allows. */
  public int leastLatency(Computation operation) {
    if (fitsOneCycle(logic(operation, Integer.MAX_VALUE))) {
      return 0;
    }
    return switch (operation.opcode()) {
      case SDIV, UDIV, SREM, UREM -> pipeliner.stagesOfWholeRows(logic(operation, budget));
      default -> pipeliner.leastStages(logic(operation, budget));
    };
  }

  /** Whether feed-forward logic may stand between two handshakes without a register. */
  public boolean fitsOneCycle(NetModule logic) {
    int delay = pipeliner.delay(logic);
    // A register around less logic than its own delay would shorten nothing.
    return delay + target.handshakeTime() <= budget || delay <= target.register().overhead();
  }

  public boolean fitsBetweenRegisters(NetModule logic) {
    return pipeliner.delay(logic) <= budget;
  }

  public FoldedDatapaths folded() {
    return folded;
  }

  public Pipeliner pipeliner() {
    return pipeliner;
  }

  /**
   * The operation as combinational logic in another module.
   *
   * @param operands all of them, the constants too
   * @param forCutting whether each cell must fit the period
   */
  public Wire inline(
      ModuleBuilder m, Computation operation, List<Wire> operands, boolean forCutting) {
    return compute(
        operation,
        operands,
        new BoundedLogic(m, target, forCutting ? budget : Integer.MAX_VALUE),
        null);
  }

  /** The operation as combinational logic, whose cells take at most {@code limit} if they can. */
  private NetModule logic(Computation operation, int limit) {
    var m = new ModuleBuilder(operation.moduleName(), RESULT + " = " + operation.formula());
    return logic(m, operation, limit, null);
  }

  BoundedLogic boundedLogic(ModuleBuilder m) {
    return new BoundedLogic(m, target, budget);
  }

  /** The logic around the rows that a folder builds. */
  NetModule logic(ModuleBuilder m, Computation operation, Rows.Folder folder) {
    return logic(m, operation, budget, folder);
  }

  private NetModule logic(
      ModuleBuilder m, Computation operation, int limit, Rows.@Nullable Folder folder) {
    List<Wire> operands = new ArrayList<>();
    for (Operand operand : operation.operands()) {
      int width = operand.type().width();
      operands.add(
          operand.immediate().isPresent()
              ? m.constant(width, operand.immediate().getAsLong())
              : m.input(Computation.port(operands.size()), width));
    }
    m.output(RESULT, compute(operation, operands, new BoundedLogic(m, target, limit), folder));
    return m.build();
  }

  private Wire compute(
      Computation operation,
      List<Wire> operands,
      BoundedLogic logic,
      Rows.@Nullable Folder folder) {
    int width = operation.result().width();
    Wire a = operands.get(0);
    Wire b = operands.get(Math.min(1, operands.size() - 1));
    var multiplier = new Multiplier(target, logic, folder);
    var divider = new Divider(logic, folder);
    return switch (operation.opcode()) {
      case ADD, OFFSET -> logic.add(a, b);
      case SUB -> logic.subtract(a, b);
      case MUL -> multiplier.low(a, b, width);
      case UMULH -> multiplier.upperHalf(a, b);
      case SMULH -> multiplier.signedUpperHalf(a, b);
      case UDIV -> divider.unsigned(a, b).quotient();
      case UREM -> divider.unsigned(a, b).remainder();
      case SDIV -> divider.signed(a, b).quotient();
      case SREM -> divider.signed(a, b).remainder();
      case AND -> a.and(b);
      case OR -> a.or(b);
      case XOR -> a.xor(b);
      case SHL -> logic.shift(a, shiftCount(a, b), Wire::shl);
      case LSHR -> logic.shift(a, shiftCount(a, b), Wire::lshr);
      case ASHR -> logic.shift(a, shiftCount(a, b), Wire::ashr);
      case EQ -> logic.equal(a, b);
      case NE -> logic.compare(a, b, Wire::ne, Wire::or);
      case ULT -> logic.less(a, b, false);
      case SLT -> logic.less(a, b, true);
      case ULE -> logic.less(b, a, false).not();
      case SLE -> logic.less(b, a, true).not();
      case TRUNC, ZEXT, BITCAST -> a.resize(width);
      case SEXT -> a.sext(width);
      case SELECT -> a.mux(b, operands.get(2));
      case FADD, FSUB, FMUL, FDIV, FSQRT, FEQ, FLT, FLE, SITOF, UITOF, FTOSI, FTOUI, FCONVERT ->
          new FloatUnits(logic, multiplier, folder).compute(operation, a, b);
      default -> throw new IllegalArgumentException(operation.opcode() + " is not pure");
    };
  }

  /** The count modulo the width, rounded up to a power of two. */
  private static Wire shiftCount(Wire shifted, Wire count) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(shifted.width() - 1);
    return count.low(Math.min(bits, count.width()));
  }
}
