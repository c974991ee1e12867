package lidc.ir.depend;

import java.util.ArrayDeque;
import java.util.HashSet;
import lidc.ir.cdfg.Instruction;
import java.util.List;
import lidc.ir.cdfg.Opcode;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import java.util.Set;
import lidc.ir.cdfg.Value;

/** Finds the accesses that cannot start before a read is done, because they need its word. */
final class TokenOrder {
  private final Places places;
  private final Instruction read;
  private final Set<Value> needing = new HashSet<>();

  TokenOrder(Places places, Instruction read) {
    this.places = places;
    this.read = read;
    var work = new ArrayDeque<Instruction>(List.of(read));
    needing.add(read);
    while (!work.isEmpty()) {
      for (Instruction user : work.remove().users()) {
        if (passesOn(user) && needing.add(user)) {
          work.add(user);
        }
      }
    }
  }

  /** In the same iteration of their common loops, on every path that makes both. */
  boolean precedes(Instruction access) {
    return (needing.contains(access) && !access.equals(read))
        || places.of(access).path().stream().anyMatch(arm -> arm.step() instanceof Region.Conditional test && needing.contains(test.condition()));
  }

  /** An operator waits for all its operands, a merge only for those of the arm that ran. */
  private boolean passesOn(Instruction user) {
    if (user.opcode() != Opcode.PHI) {
      return !user.opcode().isTerminator() && user.opcode() != Opcode.CALL;
    }
    return places.conditionalOf(user).stream().anyMatch(conditional -> conditional.merges().stream()
        .filter(merge -> merge.phi().equals(user))
        .anyMatch(merge ->
            (needing.contains(merge.ifTrue()) || places.of(conditional.ifFalse()).holds(places.of(read)))
                && (needing.contains(merge.ifFalse()) || places.of(conditional.ifTrue()).holds(places.of(read)))));
  }
}
