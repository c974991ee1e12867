package lidc.ir.opt;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Undefined;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Folding;

/**
 * Finds the values that are constant on all edges that can be taken, after Wegman and Zadeck,
 * "Constant Propagation with Conditional Branches". Changes no edge, so keeps the structured form;
 * {@link SimplifyControl} folds the branches.
 */
public final class PropagateConstants implements FunctionPass {
  @Override
  public String name() {
    return "propagate-constants";
  }

  @Override
  public void run(Function function) {
    var solver = new Solver(function);
    for (Instruction instruction : function.instructions()) {
      if (solver.stateOf(instruction) instanceof Constant constant) {
        instruction.replaceWith(constant);
      }
    }
  }

  private record Edge(Block from, Block to) {}

  /** An instruction's state falls from Undefined, to a constant, to the instruction itself. */
  private static final class Solver {
    private final Map<Value, Value> states = new HashMap<>();
    private final Set<Block> reached = new HashSet<>();
    private final Set<Edge> taken = new HashSet<>();
    private final Deque<Instruction> work = new ArrayDeque<>();
    private final Set<Instruction> queued = new HashSet<>();

    Solver(Function function) {
      reached.add(function.entry());
      function.entry().instructions().forEach(this::enqueue);
      while (!work.isEmpty()) {
        Instruction instruction = work.remove();
        queued.remove(instruction);
        if (instruction.opcode().isTerminator()) {
          visitTerminator(instruction);
        } else {
          visit(instruction);
        }
      }
    }

    Value stateOf(Value value) {
      return value instanceof Instruction
          ? states.getOrDefault(value, new Undefined(value.type()))
          : value;
    }

    private void enqueue(Instruction instruction) {
      if (reached.contains(instruction.block()) && queued.add(instruction)) {
        work.add(instruction);
      }
    }

    private void visitTerminator(Instruction terminator) {
      List<Block> targets = terminator.blocks();
      if (terminator.opcode() == Opcode.BRANCH
          && stateOf(terminator.operand(0)) instanceof Constant condition) {
        targets = List.of(targets.get(condition.bits() != 0 ? 0 : 1));
      }
      for (Block target : targets) {
        if (taken.add(new Edge(terminator.block(), target))) {
          (reached.add(target) ? target.instructions() : target.phis()).forEach(this::enqueue);
        }
      }
    }

    private void visit(Instruction instruction) {
      Value old = stateOf(instruction);
      if (old.equals(instruction)) {
        return;
      }
      Value state = meet(instruction, old, evaluate(instruction));
      if (!state.equals(old)) {
        states.put(instruction, state);
        instruction.users().forEach(this::enqueue);
      }
    }

    private Value evaluate(Instruction instruction) {
      List<Value> operands = instruction.operands().stream().map(this::stateOf).toList();
      if (instruction.opcode() == Opcode.PHI) {
        Value state = new Undefined(instruction.type());
        for (int i = 0; i < operands.size(); i++) {
          if (taken.contains(new Edge(instruction.blocks().get(i), instruction.block()))) {
            state = meet(instruction, state, operands.get(i));
          }
        }
        return state;
      }
      if (instruction.opcode() == Opcode.SELECT) {
        return operands.get(0) instanceof Constant condition
            ? operands.get(condition.bits() != 0 ? 1 : 2)
            : meet(instruction, operands.get(1), operands.get(2));
      }
      return instruction.opcode().isPure() && operands.stream().allMatch(Constant.class::isInstance)
          ? Folding.fold(instruction, operand -> ((Constant) stateOf(operand)).bits())
          : instruction;
    }

    private static Value meet(Instruction varying, Value a, Value b) {
      Value known = a instanceof Undefined ? b : a;
      boolean agree = b instanceof Undefined || known.equals(b);
      return agree && (known instanceof Constant || known instanceof Undefined) ? known : varying;
    }
  }
}
