package lidc.ir.opt;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;

/**
 * Removes every instruction on which no effect depends, cycles of phis too. Keeps the structured
 * form.
 */
public final class RemoveDeadCode implements FunctionPass {
  @Override
  public String name() {
    return "remove-dead-code";
  }

  @Override
  public void run(Function function) {
    List<Instruction> all = function.instructions();
    var work = new ArrayDeque<Instruction>(all.stream().filter(Instruction::hasEffect).toList());
    var live = new HashSet<Instruction>(work);
    while (!work.isEmpty()) {
      for (Value operand : work.pop().operands()) {
        if (operand instanceof Instruction needed && live.add(needed)) {
          work.push(needed);
        }
      }
    }
    all.removeIf(live::contains);
    all.forEach(Instruction::erase);
  }
}
