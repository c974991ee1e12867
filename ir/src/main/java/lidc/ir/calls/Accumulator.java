package lidc.ir.calls;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Builder;
import lidc.ir.cdfg.Constant;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Parameter;
import lidc.ir.cdfg.Shape;
import lidc.ir.cdfg.Type;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.Edges;

/**
 * Makes a tail call of {@code return n * f(n - 1)}. The function gets a last parameter, which holds
 * what its callers have yet to combine with its result. Integers wrap, so the order is immaterial.
 */
final class Accumulator {
  private static final Map<Opcode, Long> IDENTITIES =
      Map.of(Opcode.ADD, 0L, Opcode.MUL, 1L, Opcode.AND, -1L, Opcode.OR, 0L, Opcode.XOR, 0L);

  private Accumulator() {}

  /** Gives the argument with which the new parameter must start, if the function got one. */
  static Optional<Constant> introduce(Function function) {
    List<Instruction> calls = CallGraph.calls(function, Set.of(function));
    boolean writesNothing =
        function.instructions().stream()
            .filter(instruction -> instruction.hasEffect() && !instruction.opcode().isTerminator())
            .allMatch(instruction -> function.equals(CallGraph.target(instruction)));
    List<Instruction> combined =
        calls.stream().filter(call -> isCombinedAndReturned(call, writesNothing)).toList();
    if (combined.isEmpty() || TailCalls.lendsFrame(function)) {
      return Optional.empty();
    }
    Opcode opcode = combined.get(0).users().get(0).opcode();
    Type type = function.returnType();
    var identity = new Constant(type, requireNonNull(IDENTITIES.get(opcode)));
    Parameter pending =
        function.addParameter("pending", type, Shape.scalar(type, false), function.location());
    var accumulating = new HashSet<>(combined);
    var tails = new ArrayList<Instruction>();
    for (Instruction call : calls) {
      if (accumulating.contains(call) && call.users().get(0).opcode() == opcode) {
        combineFirst(call, pending);
        tails.add(call);
      } else if (TailCalls.isReturned(call)) {
        call.addOperand(pending);
        tails.add(call);
      } else {
        call.addOperand(identity);
      }
    }
    tails.forEach(TailCalls::dropReturn);
    for (Block block : function.blocks()) {
      if (block.isTerminated() && block.terminator().opcode() == Opcode.RETURN) {
        Instruction end = block.terminator();
        if (!end.operands().isEmpty()) {
          end.setOperand(0, Builder.before(end).binary(opcode, pending, end.operand(0)));
        }
      }
    }
    tails.forEach(call -> Builder.atEnd(call.block(), call.location()).ret(List.of(call)));
    Edges.removeUnreachable(function);
    return Optional.of(identity);
  }

  private static boolean isCombinedAndReturned(Instruction call, boolean writesNothing) {
    if (call.userCount() != 1) {
      return false;
    }
    Instruction user = call.users().get(0);
    return IDENTITIES.containsKey(user.opcode())
        && user.block().equals(call.block())
        && !user.operand(0).equals(user.operand(1))
        && TailCalls.isReturned(user)
        && between(call, user).stream()
            .allMatch(
                moved ->
                    moved.opcode().isPure() || (writesNothing && moved.opcode() == Opcode.LOAD));
  }

  private static List<Instruction> between(Instruction first, Instruction last) {
    List<Instruction> later = first.block().instructionsAfter(first);
    return later.subList(0, later.indexOf(last));
  }

  private static void combineFirst(Instruction call, Parameter pending) {
    Instruction user = call.users().get(0);
    between(call, user).forEach(moved -> call.block().insertBefore(call, moved));
    Value other = user.operand(user.operand(0).equals(call) ? 1 : 0);
    call.addOperand(Builder.before(call).binary(user.opcode(), pending, other));
    user.replaceWith(call);
  }
}
