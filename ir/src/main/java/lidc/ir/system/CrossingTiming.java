package lidc.ir.system;

/**
 * The latencies of a crossing between clocks. Each counts the rising edges of one clock that come
 * strictly after a transfer on the other side, up to the first at which the transfer that it allows
 * can happen. None of the latency is in cycles of the side that moved first. The greatest arises
 * when a synchroniser settles late; a simulation without jitter always shows the least.
 */
public final class CrossingTiming {
  /** From a token's entry to its exit, in edges of the receiver's clock. */
  public static final int LEAST_FORWARD = 3;

  public static final int GREATEST_FORWARD = 4;

  /** From a token's exit to the next entry into its slot, in edges of the sender's clock. */
  public static final int LEAST_BACKWARD = 3;

  public static final int GREATEST_BACKWARD = 4;

  private CrossingTiming() {}

  /** Slots with which the slower side moves a token in every cycle, at any phase. */
  public static int fullRateSlots(Clock from, Clock to) {
    long trip = (long) GREATEST_FORWARD * to.period() + (long) GREATEST_BACKWARD * from.period();
    long slower = Math.max(from.period(), to.period());
    return (int) ((trip + slower - 1) / slower);
  }
}
