package lidc.ir.calls;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import lidc.ir.cdfg.Address;
import lidc.ir.cdfg.Block;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.flow.BlockOrder;
import lidc.ir.flow.Edges;
import lidc.ir.pointer.Transfers;

/** Recognises the calls after which their caller needs nothing of its frame. */
final class TailCalls {
  private static final int MOST_JUMPS = 64;

  private TailCalls() {}

  /** Whether all that follows an instruction is a return, of its result or of nothing. */
  static boolean isReturned(Instruction last) {
    Block block = last.block();
    List<Instruction> rest = block.instructionsAfter(last);
    var results = new HashSet<Value>(Set.of(last));
    for (int i = 0; i < MOST_JUMPS && rest.size() == 1; i++) {
      Instruction end = rest.get(0);
      if (end.opcode() != Opcode.JUMP) {
        return end.opcode() == Opcode.RETURN && results.containsAll(end.operands());
      }
      Block from = block;
      block = end.blocks().get(0);
      block.phis().stream()
          .filter(phi -> results.contains(phi.incoming(from)))
          .forEach(results::add);
      rest = block.instructions();
      rest.removeIf(instruction -> instruction.opcode() == Opcode.PHI);
    }
    return false;
  }

  /** Whether the address of a local may get out of the function's own values. */
  static boolean lendsFrame(Function function) {
    var addresses = new HashSet<Value>();
    function.locals().forEach(local -> addresses.add(new Address(local)));
    for (Instruction user : BlockOrder.instructions(function)) {
      if (user.operands().stream().noneMatch(addresses::contains)) {
        continue;
      }
      if (user.opcode() == Opcode.OFFSET) {
        addresses.add(user);
      } else if (!onlyAccesses(user, addresses)) {
        return true;
      }
    }
    // Only a phi can use an address before the walk has met it.
    return function.blocks().stream()
        .flatMap(block -> block.phis().stream())
        .anyMatch(phi -> phi.operands().stream().anyMatch(addresses::contains));
  }

  private static boolean onlyAccesses(Instruction user, Set<Value> addresses) {
    return user.opcode() == Opcode.LOAD
        || (user.opcode() == Opcode.STORE && !addresses.contains(user.operand(1)))
        || Transfers.isTransfer(user);
  }

  /** Cuts off what follows a tail call in its block, which is then left without a terminator. */
  static void dropReturn(Instruction call) {
    Block block = call.block();
    block.successors().forEach(next -> Edges.forget(block, next));
    block.terminator().erase();
  }
}
