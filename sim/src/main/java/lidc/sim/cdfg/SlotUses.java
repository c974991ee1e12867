package lidc.sim.cdfg;

import java.util.Arrays;
import java.util.BitSet;

/** Which slots of a routine bytecode need not keep in the frame, and where it can be entered. */
final class SlotUses {
  private static final int NOWHERE = -1;

  private final BitSet entries = new BitSet();
  private final BitSet written = new BitSet();
  private final BitSet lasting = new BitSet();

  /** For each slot, the entry after which it was last written. */
  private final int[] homes;

  SlotUses(Routine routine) {
    Step[] steps = routine.steps();
    for (int position = 0; position < steps.length; position++) {
      Step step = steps[position];
      if (position % Stretch.LENGTH == 0) {
        entries.set(position);
      }
      if (step.kind.isJump() || step.kind.needsInterpreter()) {
        entries.set(position + 1);
      }
    }
    homes = new int[routine.blankFrame().length];
    Arrays.fill(homes, NOWHERE);
    written.set(0, routine.function().parameters().size());
    routine.locals().forEach(local -> written.set(local.slot()));
    for (int position = 0; position < steps.length; position++) {
      note(steps[position], entries.previousSetBit(position));
    }
  }

  private void note(Step step, int entry) {
    int home = step.kind.needsInterpreter() ? NOWHERE : entry;
    for (int slot : step.operands()) {
      if (home == NOWHERE || homes[slot] != home) {
        lasting.set(slot);
      }
    }
    if (!step.kind.isJump() && step.kind != Step.Kind.RETURN && step.result >= 0) {
      written.set(step.result);
      homes[step.result] = home;
    }
  }

  boolean isEntry(int position) {
    return entries.get(position);
  }

  /** Whether a slot always holds what the blank frame does. */
  boolean isConstant(int slot) {
    return !written.get(slot);
  }

  /** Whether each read of a slot follows a write with no entry between them. */
  boolean isTemporary(int slot) {
    return !lasting.get(slot);
  }
}
