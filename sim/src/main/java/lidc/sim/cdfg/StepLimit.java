package lidc.sim.cdfg;

import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;

/** Stops code that does not end. The interpreters have no clock, so they count operations. */
public final class StepLimit {
  private static final long STEPS_PER_CYCLE = 1000;
  private static final long LEAST_STEPS = 20_000_000;

  private long allowed = Long.MAX_VALUE;
  private long left = Long.MAX_VALUE;

  /** Far more operations than a circuit carries out in that many cycles. */
  public static long stepsFor(long cycles) {
    return cycles > Long.MAX_VALUE / STEPS_PER_CYCLE
        ? Long.MAX_VALUE
        : Math.max(LEAST_STEPS, cycles * STEPS_PER_CYCLE);
  }

  /** Allows that many operations from now on. */
  public void allow(long steps) {
    allowed = steps;
    left = steps;
  }

  void spend(int steps, Location location) {
    left -= steps;
    if (left < 0) {
      throw exceeded(location);
    }
  }

  private CheckFailedException exceeded(Location location) {
    String message = "still running here after " + allowed + " steps of the interpreter";
    return new CheckFailedException(
        Diagnostic.error(location, message + "; if it does end, raise --max-cycles"));
  }
}
