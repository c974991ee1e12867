package lidc.ir.depend;

import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import lidc.ir.cdfg.Instruction;
import lidc.ir.cdfg.Opcode;
import lidc.ir.cdfg.Value;
import lidc.ir.region.Places;
import lidc.ir.region.Region;
import org.jspecify.annotations.Nullable;

/** Finds the accesses that cannot start before a read is done, because they need its word. */
final class TokenOrder {
  /** Each of these conditionals is followed through either arm on its own. */
  private static final int MOST_CASES = 4;

  private final Places places;
  private final Instruction read;

  /** The conditionals of which only one arm gives some merge the word, by their true arms. */
  private final Map<Region, Region.Conditional> partial = new LinkedHashMap<>();

  private final Set<Value> needing;

  TokenOrder(Places places, Instruction read) {
    this.places = places;
    this.read = read;
    needing = follow(Set.of(read), null);
    for (Region.Conditional conditional : partial.values().stream().limit(MOST_CASES).toList()) {
      // In an inner loop, what follows may have seen both arms.
      if (places.of(conditional.ifTrue()).loops().size() == places.of(read).loops().size()) {
        Set<Value> either = follow(needing, conditional.ifTrue());
        either.retainAll(follow(needing, conditional.ifFalse()));
        needing.addAll(either);
      }
    }
  }

  /** In the same iteration of their common loops, on every path that makes both. */
  boolean precedes(Instruction access) {
    return (needing.contains(access) && !access.equals(read))
        || places.of(access).path().stream()
            .anyMatch(
                arm ->
                    arm.step() instanceof Region.Conditional test
                        && needing.contains(test.condition()));
  }

  /** All that needs one of some values, in the runs that take the given arm, if there is one. */
  private Set<Value> follow(Set<Value> from, @Nullable Region taken) {
    var found = new LinkedHashSet<>(from);
    var work = new ArrayDeque<>(from);
    while (!work.isEmpty()) {
      for (Instruction user : ((Instruction) work.remove()).users()) {
        if (passesOn(user, found, taken) && found.add(user)) {
          work.add(user);
        }
      }
    }
    return found;
  }

  /** An operator waits for all its operands, a merge only for those of the arm that ran. */
  private boolean passesOn(Instruction user, Set<Value> found, @Nullable Region taken) {
    if (user.opcode() != Opcode.PHI) {
      return !user.opcode().isTerminator() && user.opcode() != Opcode.CALL;
    }
    Region.Conditional conditional = places.conditionalOf(user).orElse(null);
    if (conditional == null) {
      return false;
    }
    Region.Merge merge =
        conditional.merges().stream()
            .filter(each -> each.phi().equals(user))
            .findFirst()
            .orElseThrow();
    boolean always =
        isSettled(merge.ifTrue(), conditional.ifFalse(), found, taken)
            && isSettled(merge.ifFalse(), conditional.ifTrue(), found, taken);
    if (!always && taken == null) {
      partial.put(conditional.ifTrue(), conditional);
    }
    return always;
  }

  /** Whether an arm's value needs the word, or the other arm is the one that runs. */
  private boolean isSettled(Value value, Region other, Set<Value> found, @Nullable Region taken) {
    return found.contains(value) || other.equals(taken) || places.of(other).holds(places.of(read));
  }
}
