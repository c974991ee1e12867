package lidc.sim.cdfg;

/**
 * Some neighbouring steps of a routine, as JVM bytecode. That code calls the methods here for all
 * that may warn or fail, and names a step by its position.
 */
abstract class Stretch {
  /** So many steps stay under the 8,000 bytes of bytecode that the JIT compiles. */
  static final int LENGTH = 160;

  /** What the steps of a running program act on. */
  record Machine(AddressSpace memory, Warnings warnings, StepLimit limit) {}

  private final Step[] steps;
  private final AddressSpace memory;
  private final Warnings warnings;
  private final StepLimit limit;

  Stretch(Step[] steps, Machine machine) {
    this.steps = steps;
    memory = machine.memory();
    warnings = machine.warnings();
    limit = machine.limit();
  }

  /** Runs from a position, and gives the first that is outside or is left to the interpreter. */
  abstract int run(Frame frame, long[] slots, int position);

  final long load(long pointer, int size, Frame frame, int position) {
    return memory.load(pointer, size, frame.placeOf(steps[position]));
  }

  final void store(long pointer, long value, int size, Frame frame, int position) {
    memory.store(pointer, size, value, frame.placeOf(steps[position]));
  }

  final long evaluate(long a, long b, long c, int position) {
    Step step = steps[position];
    if (step.kind == Step.Kind.DIVIDE_OR_SHIFT) {
      warnings.check(step, a, b);
    }
    return step.evaluate(a, b, c);
  }

  final void spend(int work, int position) {
    limit.spend(work, steps[position].location);
  }

  static long select(long condition, long ifTrue, long ifFalse) {
    return condition != 0 ? ifTrue : ifFalse;
  }

  static long equal(long a, long b) {
    return a == b ? 1 : 0;
  }

  static long less(long a, long b) {
    return a < b ? 1 : 0;
  }
}
