package lidc.ir.opt;

import java.util.List;
import lidc.ir.cdfg.Arithmetic;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;
import lidc.ir.flow.Diamond;
import lidc.ir.flow.DominatorTree;
import org.jspecify.annotations.Nullable;

/**
 * Moves a choice between updates of a carried value off its recurrence: the choice is made between
 * the amounts, and one update follows. The choice is a select, or the phi of a diamond.
 */
final class ConditionalUpdates {
  private final Recurrences recurrences;

  private ConditionalUpdates(Recurrences recurrences) {
    this.recurrences = recurrences;
  }

  /** Says whether it changed anything. */
  static boolean factorAll(
      Function function, DominatorTree dominators, Recurrences recurrences, Type.Kind kind) {
    var updates = new ConditionalUpdates(recurrences);
    boolean changed = false;
    for (Instruction choice : BlockOrder.instructions(function)) {
      if (!recurrences.contains(choice) || choice.type().kind() != kind) {
        continue;
      }
      if (choice.opcode() == Opcode.SELECT) {
        changed |= updates.factor(choice, choice.operand(0));
      } else if (choice.opcode() == Opcode.PHI) {
        Diamond diamond = Diamond.endingAt(choice.block(), dominators).orElse(null);
        changed |= diamond != null && updates.factor(choice, diamond.condition());
      }
    }
    return changed;
  }

  // With a carried condition, the update would wait for it instead of running beside it.
  private boolean factor(Instruction choice, Value condition) {
    if (recurrences.isCarried(condition, choice)) {
      return false;
    }
    int first = choice.operands().size() - 2;
    for (int arm = first; arm < first + 2; arm++) {
      if (choice.operand(arm) instanceof Instruction update
          && ChainBalancer.operationOf(update).isPresent()) {
        for (Value base : List.copyOf(update.operands())) {
          if (recurrences.isCarried(base, choice) && factor(choice, update.opcode(), base)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private boolean factor(Instruction choice, Opcode opcode, Value base) {
    int first = choice.operands().size() - 2;
    List<Value> arms = List.copyOf(choice.operands().subList(first, first + 2));
    Value a = amountOf(arms.get(0), opcode, base, choice);
    Value b = amountOf(arms.get(1), opcode, base, choice);
    // A multiplier that a diamond skips is better skipped than used on a 1.
    boolean multiplies = opcode == Opcode.MUL || opcode == Opcode.FMUL;
    if (a == null || b == null || (multiplies && choice.opcode() == Opcode.PHI)) {
      return false;
    }
    Builder build;
    Instruction amount;
    if (choice.opcode() == Opcode.PHI) {
      build = Builder.before(choice.block().afterPhis());
      amount = build.phi(choice.type());
      amount.addIncoming(choice.blocks().get(0), a);
      amount.addIncoming(choice.blocks().get(1), b);
    } else {
      build = Builder.before(choice);
      amount = build.select(choice.operand(0), a, b);
    }
    Instruction update = build.binary(opcode, base, amount);
    recurrences.inherit(choice, update);
    choice.replaceWith(update);
    for (Value arm : arms) {
      if (arm instanceof Instruction old && old.userCount() == 0) {
        old.erase();
      }
    }
    return true;
  }

  /** The {@code x}, from outside the recurrence, for which an arm is {@code base op x}. */
  private @Nullable Value amountOf(Value arm, Opcode opcode, Value base, Instruction choice) {
    if (arm.equals(base)) {
      long neutral =
          switch (opcode) {
            case MUL -> 1;
            case AND -> -1;
            case FADD -> Arithmetic.fromDouble(base.type(), -0.0);
            case FMUL -> Arithmetic.fromDouble(base.type(), 1);
            default -> 0;
          };
      return new Constant(base.type(), neutral);
    }
    if (!(arm instanceof Instruction update)
        || update.opcode() != opcode
        || update.userCount() > 1) {
      return null;
    }
    int index = update.operands().indexOf(base);
    if (index < 0 || (index == 1 && ChainBalancer.subtracts(opcode))) {
      return null;
    }
    Value amount = update.operand(1 - index);
    return recurrences.isCarried(amount, choice) ? null : amount;
  }
}
