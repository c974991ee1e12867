package lidc.ir.opt;

import java.util.List;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.flow.Edges;
import lidc.ir.flow.LoopForest;
import lidc.ir.opt.bits.DemandedWidths;
import lidc.ir.opt.bits.ValueRanges;
import lidc.ir.opt.peephole.Narrowing;

/**
 * Gives each operation and phi no more bits than its users need or its range can fill. It leaves a
 * truncation on each operand and an extension on each result, which {@link SimplifyInstructions}
 * cancels. Keeps the structured form.
 */
public final class NarrowIntegers implements FunctionPass {
  /** Most counters are merely not negative, and that one bit is not worth the casts. */
  private static final int LEAST_GAIN_FROM_RANGE = 2;

  private record Choice(Instruction instruction, Type type, boolean signed) {}

  @Override
  public String name() {
    return "narrow-integers";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    var ranges = new ValueRanges(function, LoopForest.of(function));
    var demands = new DemandedWidths(function);
    function.instructions().stream()
        .filter(instruction -> instruction.type().isInteger())
        .map(instruction -> choose(instruction, ranges, demands))
        .filter(NarrowIntegers::isPossibleGain)
        .toList()
        .forEach(NarrowIntegers::narrow);
  }

  private static Choice choose(
      Instruction instruction, ValueRanges ranges, DemandedWidths demands) {
    int demanded = Math.max(1, demands.of(instruction));
    boolean signed = ranges.width(instruction, true) < ranges.width(instruction, false);
    int filled = ranges.width(instruction, signed);
    return filled <= demanded && filled + LEAST_GAIN_FROM_RANGE <= instruction.type().width()
        ? new Choice(instruction, Type.integer(filled), signed)
        : new Choice(instruction, Type.integer(demanded), false);
  }

  private static boolean isPossibleGain(Choice choice) {
    Instruction wide = choice.instruction();
    return choice.type().width() < wide.type().width()
        && (wide.opcode() == Opcode.PHI || Narrowing.canTruncate(wide, choice.type()));
  }

  private static void narrow(Choice choice) {
    Instruction wide = choice.instruction();
    boolean isPhi = wide.opcode() == Opcode.PHI;
    Builder build = Builder.before(isPhi ? wide.block().afterPhis() : wide);
    Instruction narrow =
        isPhi ? narrowPhi(wide, choice.type()) : Narrowing.truncated(wide, choice.type(), build);
    wide.replaceWith(build.resize(narrow, wide.type(), choice.signed()));
  }

  private static Instruction narrowPhi(Instruction wide, Type type) {
    var phi = new Instruction(Opcode.PHI, type, List.of(), wide.location());
    phi.setName(wide.name());
    wide.block().insertBefore(wide, phi);
    for (int i = 0; i < wide.operands().size(); i++) {
      Block from = wide.blocks().get(i);
      Builder build = Builder.atEnd(from, wide.location());
      phi.addIncoming(from, build.resize(wide.operand(i), type, false));
    }
    return phi;
  }
}
