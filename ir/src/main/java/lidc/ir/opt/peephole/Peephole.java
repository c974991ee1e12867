package lidc.ir.opt.peephole;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;
import lidc.ir.flow.DominatorTree;
import org.jspecify.annotations.Nullable;

/**
 * Applies all rules to a function until none fits. An instruction goes as soon as it has no user,
 * because many rules ask whether an operand has only one.
 */
public final class Peephole {
  private final List<Rules> families;
  private final Deque<Instruction> work = new ArrayDeque<>();
  private final Set<Instruction> queued = new HashSet<>();
  private final Set<Instruction> seen = new HashSet<>();

  private Peephole(Function function) {
    families =
        List.of(
            new ConstantRules(),
            new ControlRules(DominatorTree.of(function)),
            new SelectRules(),
            new CastRules(),
            new ComparisonRules(),
            new SumRules(),
            new ProductRules(),
            new LogicRules(),
            new ShiftRules(),
            new FloatRules());
    work.addAll(BlockOrder.instructions(function));
    queued.addAll(work);
    seen.addAll(work);
  }

  /** Simplifies a function all of whose blocks are reachable. */
  public static void simplify(Function function) {
    var peephole = new Peephole(function);
    while (!peephole.work.isEmpty()) {
      peephole.visit(peephole.work.pop());
    }
  }

  private void visit(Instruction instruction) {
    queued.remove(instruction);
    if (!instruction.isPlaced()) {
      return;
    }
    List<Value> operands = List.copyOf(instruction.operands());
    if (instruction.userCount() == 0 && !instruction.hasEffect()) {
      instruction.erase();
    } else {
      Value replacement = rewrite(instruction);
      if (replacement == null) {
        return;
      }
      instruction.users().forEach(this::visitLater);
      instruction.replaceWith(replacement);
      visitNewInstructionsFirst(replacement);
    }
    operands.forEach(this::noteLostUser);
  }

  private @Nullable Value rewrite(Instruction instruction) {
    Builder build = Builder.before(instruction);
    for (Rules family : families) {
      Value replacement = family.rewrite(instruction, build);
      if (replacement != null) {
        return replacement;
      }
    }
    return null;
  }

  private void visitLater(Instruction instruction) {
    if (queued.add(instruction)) {
      work.addLast(instruction);
    }
  }

  // Recurses no deeper than the expression that one rule builds.
  private void visitNewInstructionsFirst(Value value) {
    if (value instanceof Instruction instruction && seen.add(instruction)) {
      queued.add(instruction);
      work.push(instruction);
      instruction.operands().forEach(this::visitNewInstructionsFirst);
    }
  }

  private void noteLostUser(Value value) {
    if (value instanceof Instruction instruction) {
      if (instruction.userCount() == 0) {
        work.push(instruction);
      } else if (instruction.userCount() == 1) {
        visitLater(instruction.users().get(0));
      }
    }
  }
}
