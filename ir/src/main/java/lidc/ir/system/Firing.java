package lidc.ir.system;

import java.util.List;

/**
 * When a station can move, in cycles of its clock. It takes its inputs over as many cycles as their
 * highest rate, a port of rate r in the last r of them; and gives its outputs likewise, a port of
 * rate r in the first r. It waits for all the ports of a cycle together.
 *
 * @param latency from the last input to the first output. If it is 0 they are in one cycle, and the
 *     next firing's inputs follow this one's outputs; the two other figures are then 1.
 * @param interval the least from one firing's last input to the next one's
 * @param capacity how many firings can have taken their inputs and not given all their outputs; a
 *     place is free again in the cycle after the last of those
 * @param variation empty if these figures always hold; else why they are an estimate
 */
public record Firing(int latency, int interval, int capacity, String variation) {
  public static final Firing AT_ONCE = new Firing(0, 1, 1, "");

  /** The cycles that it takes to move one firing's tokens through these ports. */
  public static int cycles(List<StreamPort> ports) {
    return ports.stream().mapToInt(StreamPort::rate).max().orElse(1);
  }
}
