package lidc.analysis.rate;

import java.util.List;
import lidc.ir.handshake.Scope;
import lidc.ir.source.Location;
import org.apache.commons.math3.fraction.BigFraction;

/**
 * How often a loop starts an iteration, and why not more often.
 *
 * @param interval cycles from one iteration to the next
 * @param causes the reasons, at their source lines
 */
public record LoopRate(
    Scope loop, BigFraction interval, Accuracy accuracy, Limit limit, List<Cause> causes) {
  /** How far the interval can be trusted. */
  public enum Accuracy {
    EXACT,
    /** The interval if every conditional takes its slower arm. */
    UPPER_BOUND,
    /** The interval if reads that compete for a port never delay each other. */
    LOWER_BOUND,
    ESTIMATE
  }

  /** What sets the interval. */
  public enum Limit {
    NONE,
    RECURRENCE,
    EXIT_TEST,
    MEMORY_ORDER,
    MEMORY_PORT,
    SLOW_UNIT,
    BACK_PRESSURE,
    INNER_LOOP,
    SHARED_OPERATOR,
    /** The loop is sequential, so that its iterations do not overlap. */
    NO_OVERLAP,
    PRAGMA,
    SHARED_CALL
  }

  /** One reason, in the user's terms. */
  public record Cause(Location location, String text) {}
}
