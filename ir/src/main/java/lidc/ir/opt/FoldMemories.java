package lidc.ir.opt;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Memory;
import lidc.ir.cdfg.Opcode;

/**
 * Folds reads at constant indices of inner memories that are never written, and removes writes to
 * inner memories that are never read. It leaves alone those that other functions use too. Keeps the
 * structured form.
 */
public final class FoldMemories implements FunctionPass {
  @Override
  public String name() {
    return "fold-memories";
  }

  @Override
  public void run(Function function) {
    var accesses = new LinkedHashMap<Memory, List<Instruction>>();
    for (Instruction access : function.instructions()) {
      if ((access.opcode() == Opcode.READ || access.opcode() == Opcode.WRITE)
          && access.memory().kind() != Memory.Kind.OUTSIDE
          && !access.memory().isShared()) {
        accesses.computeIfAbsent(access.memory(), unused -> new ArrayList<>()).add(access);
      }
    }
    accesses.forEach(FoldMemories::fold);
  }

  private static void fold(Memory memory, List<Instruction> accesses) {
    if (accesses.stream().anyMatch(access -> access.opcode() != accesses.get(0).opcode())) {
      return;
    }
    long[] words = memory.initialWords();
    for (Instruction access : accesses) {
      if (access.isVolatile()) {
        continue;
      }
      if (access.opcode() == Opcode.WRITE) {
        access.erase();
      } else if (access.operand(0) instanceof Constant index) {
        long word = index.bits() < words.length ? words[(int) index.bits()] : 0;
        access.replaceWith(new Constant(access.type(), word));
      }
    }
  }
}
