package lidc.ir.tune.steering;

import java.util.List;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Region;

/**
 * A select, or an AND or OR of two conditions, that needs its {@code slow} operand only if {@code
 * condition} equals {@code slowOn}, and otherwise gives {@code quick}.
 */
record Choice(Instruction result, Value condition, boolean slowOn, Value slow, Value quick) {
  /** Each way in which an instruction is one. */
  static List<Choice> of(Instruction result) {
    List<Value> operands = result.operands();
    if (result.opcode() == Opcode.SELECT) {
      return List.of(
          new Choice(result, operands.get(0), true, operands.get(1), operands.get(2)),
          new Choice(result, operands.get(0), false, operands.get(2), operands.get(1)));
    }
    boolean isAnd = result.opcode() == Opcode.AND;
    if (!result.type().equals(Type.I1) || !(isAnd || result.opcode() == Opcode.OR)) {
      return List.of();
    }
    Value decided = isAnd ? Constant.FALSE : Constant.TRUE;
    return List.of(
        new Choice(result, operands.get(0), isAnd, operands.get(1), decided),
        new Choice(result, operands.get(1), isAnd, operands.get(0), decided));
  }

  /**
   * Adds the conditional that takes its place, and gives that conditional's phi. The true arm is
   * the slow one, and holds {@code sunk}.
   */
  Instruction steer(List<Region.Step> sunk, StepWriter out) {
    Instruction phi = out.phi(result.type(), result.name());
    out.add(
        new Region.Conditional(
            slowOn ? condition : out.not(condition),
            new Region(sunk),
            new Region(List.of()),
            List.of(new Region.Merge(phi, slow, quick)),
            result.location(),
            true));
    return phi;
  }
}
