package lidc.analysis.choice;

import lidc.ir.handshake.Node;
import lidc.ir.handshake.Unit;
import org.jspecify.annotations.Nullable;

/**
 * A cycle in a replay, with the chain of reasons why it is no earlier. The chain behind the end of
 * a call is its critical path.
 *
 * @param node what imposed the step from {@code before}
 * @param detail see each {@link Reason}
 * @param pressure how much of the chain is back-pressure, or waits in the lines of a static loop.
 *     Both are sized to tie with the true cause, so of two equal moments the one with less counts.
 */
record Moment(
    long cycle,
    @Nullable Moment before,
    Reason reason,
    @Nullable Node node,
    long detail,
    long pressure) {
  /** Why one moment follows another. */
  enum Reason {
    /** A token passed a unit's registers. */
    LATENCY,
    /** A channel or a unit takes one token at a time. */
    NEXT_TOKEN,
    /** A slot came free; the detail is how many tokens earlier its last user was. */
    BACK_PRESSURE,
    /** Another read had the port. */
    PORT,
    /** Takes no time: a token went {@code detail} iterations ahead. */
    ITERATION,
    /** Takes no time: the token on input {@code detail} had to wait for the unit's other inputs. */
    WAITED,
    /** Iterations were left out, and ran at the pace of the cycles since cycle {@code detail}. */
    SKIPPED
  }

  static final Moment START = new Moment(0, null, Reason.LATENCY, null, 0, 0);

  /** Before anything, so that no wait for it matters. */
  static final Moment LONG_AGO = new Moment(Integer.MIN_VALUE, null, Reason.LATENCY, null, 0, 0);

  Moment then(long cycles, Reason why, Node cause, long itsDetail) {
    boolean isPadding = why == Reason.LATENCY && cause.unit() instanceof Unit.Line;
    long added = why == Reason.BACK_PRESSURE ? 1 : isPadding ? cycles : 0;
    return new Moment(cycle + cycles, this, why, cause, itsDetail, pressure + added);
  }

  /** This moment, or the one {@code cycles} after {@code other} if that is later. */
  Moment notBefore(Moment other, long cycles, Reason why, Node cause, long itsDetail) {
    return other.cycle + cycles < cycle
        ? this
        : notBefore(other.then(cycles, why, cause, itsDetail));
  }

  Moment notBefore(Moment other) {
    return other.cycle > cycle || (other.cycle == cycle && other.pressure < pressure)
        ? other
        : this;
  }
}
