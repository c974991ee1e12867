package lidc.ir.opt;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;
import lidc.ir.opt.bits.LinearSum;

/**
 * Rewrites each memory index as a sum, at the width of the address, of multiples in the order in
 * which they become known, with the constant last. So invariant parts can leave their loops, and
 * neighbouring elements share all but the last adder. Keeps the structured form.
 */
public final class NormaliseIndices implements FunctionPass {
  @Override
  public String name() {
    return "normalise-indices";
  }

  @Override
  public void run(Function function) {
    List<Instruction> instructions = BlockOrder.instructions(function);
    Map<Value, Integer> ranks = ranks(instructions);
    var indices = new LinkedHashSet<Instruction>();
    for (Instruction access : instructions) {
      if ((access.opcode() == Opcode.READ || access.opcode() == Opcode.WRITE)
          && access.operand(0) instanceof Instruction index) {
        indices.add(index);
      }
    }
    for (Instruction index : indices) {
      var sum = new LinearSum(index, (part, factor) -> isFreeToSplit(part, factor, index));
      if (!sum.terms().containsKey(index)) {
        index.replaceWith(emit(sum, index, ranks));
      }
    }
  }

  /** A pure value is known as soon as its last operand is. */
  private static Map<Value, Integer> ranks(List<Instruction> instructions) {
    var ranks = new HashMap<Value, Integer>();
    for (Instruction instruction : instructions) {
      IntStream operands = instruction.operands().stream().mapToInt(x -> ranks.getOrDefault(x, 0));
      ranks.put(
          instruction, instruction.opcode().isPure() ? operands.max().orElse(0) : ranks.size() + 1);
    }
    return ranks;
  }

  /** Splitting must neither leave the sum behind for another user, nor double a multiplication. */
  private static boolean isFreeToSplit(Instruction part, long factor, Instruction index) {
    return part.equals(index) || (part.userCount() == 1 && Long.bitCount(Math.abs(factor)) == 1);
  }

  private static Value emit(LinearSum sum, Instruction index, Map<Value, Integer> ranks) {
    Builder build = Builder.before(index);
    var terms = new ArrayList<Map.Entry<Value, Long>>(sum.terms().entrySet());
    terms.sort(Comparator.comparingInt(term -> ranks.getOrDefault(term.getKey(), 0)));
    // Before a first term that is subtracted, the constant takes the place of a zero.
    boolean constantLeads = !terms.isEmpty() && terms.get(0).getValue() < 0;
    Value total = new Constant(index.type(), constantLeads ? sum.constant() : 0);
    for (Map.Entry<Value, Long> term : terms) {
      Value low = build.resize(term.getKey(), index.type(), false);
      Value multiple = build.binary(Opcode.MUL, low, Math.abs(term.getValue()));
      total = build.binary(term.getValue() < 0 ? Opcode.SUB : Opcode.ADD, total, multiple);
    }
    return constantLeads ? total : build.binary(Opcode.ADD, total, sum.constant());
  }
}
