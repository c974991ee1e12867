package lidc.sim.cdfg;

import org.jspecify.annotations.Nullable;

/** Counts where a routine spends its steps, and runs those parts as bytecode. */
final class HotSpots {
  /** The steps after which a stretch has cost more to interpret than to compile. */
  static final long WARM = 400_000;

  private final Routine routine;
  private final Stretch.Machine machine;
  private final long warm;
  private final long[] heat;
  private final @Nullable Stretch[] stretches;
  private @Nullable SlotUses uses;

  HotSpots(Routine routine, Stretch.Machine machine, long warm) {
    this.routine = routine;
    this.machine = machine;
    this.warm = warm;
    heat = new long[routine.steps().length / Stretch.LENGTH + 1];
    stretches = new Stretch[heat.length];
  }

  Routine routine() {
    return routine;
  }

  /**
   * Runs on from the start of a block or the return of a call, as far as there is bytecode.
   *
   * @param work the steps that were interpreted on the way here
   * @return the position of the next step to interpret
   */
  int run(Frame frame, int position, int work) {
    int next = position;
    int index;
    do {
      index = next / Stretch.LENGTH;
      Stretch stretch = stretches[index];
      if (stretch == null) {
        heat[index] += Math.max(work, 1);
        if (heat[index] <= warm) {
          return next;
        }
        stretch = compile(index);
      }
      next = stretch.run(frame, frame.slots, next);
    } while (next / Stretch.LENGTH != index);
    return next;
  }

  private Stretch compile(int index) {
    if (uses == null) {
      uses = new SlotUses(routine);
    }
    Stretch stretch = new StretchCompiler(routine, uses, index * Stretch.LENGTH).load(machine);
    stretches[index] = stretch;
    return stretch;
  }
}
