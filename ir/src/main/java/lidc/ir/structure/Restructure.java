package lidc.ir.structure;

import java.util.List;
import java.util.Map;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Edges;
import lidc.ir.opt.FunctionPass;
import lidc.ir.opt.RemoveDeadCode;

/**
 * Turns any control flow into nested diamonds and do-while loops, with one return at the end, and
 * copies no code. Each arm has a block of its own, and each loop a preheader and an exit block.
 * Structured code gains no phi. Leaves no dead code.
 */
public final class Restructure implements FunctionPass {
  @Override
  public String name() {
    return "restructure";
  }

  @Override
  public void run(Function function) {
    Edges.removeUnreachable(function);
    LoopEntries.unify(function);
    Block exit = gatherReturns(function);
    Map<Block, Exports.Arm> arms = Nesting.layOut(function, exit);
    new RemoveDeadCode().run(function);
    Exports.restoreDominance(function, arms);
  }

  /** Leads all returns to one new block, which a function that never ends does not reach. */
  private static Block gatherReturns(Function function) {
    List<Instruction> returns =
        function.blocks().stream()
            .map(Block::terminator)
            .filter(terminator -> terminator.opcode() == Opcode.RETURN)
            .toList();
    Instruction last = returns.isEmpty() ? null : returns.get(returns.size() - 1);
    List<Type> types =
        last == null ? function.resultTypes() : last.operands().stream().map(Value::type).toList();
    Block exit = function.addBlock("return");
    Builder build = Builder.atEnd(exit, last == null ? function.location() : last.location());
    List<Instruction> results = types.stream().map(build::phi).toList();
    build.ret(results);
    for (Instruction old : returns) {
      Block block = old.block();
      for (int i = 0; i < results.size(); i++) {
        results.get(i).addIncoming(block, old.operand(i));
      }
      old.erase();
      Builder.atEnd(block, old.location()).jump(exit);
    }
    return exit;
  }
}
