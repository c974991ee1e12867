package lidc.ir.system;

import lidc.ir.system.Connection.Style;

/**
 * The queue that a link of K repeaters needs, after Concer, Petracca and Carloni, "Distributed
 * Flit-Buffer Flow Control for Networks-on-Chip". A link has a register at each end besides its
 * repeaters, so a token and the answer to it take 2 + 2K cycles together. The queue of an ack/nack
 * link is at its sender, and that of any other at its receiver.
 */
public final class LinkSizing {
  private LinkSizing() {}

  /** The cycles from a transfer into a credit link until that credit can be spent again. */
  public static int roundTrip(int repeaters) {
    return 2 + 2 * repeaters;
  }

  /** The fewest slots that lose nothing. The receiver's queue must also hold the initial tokens. */
  public static int leastQueue(Style style, int repeaters) {
    return style == Style.ON_OFF ? roundTrip(repeaters) : 1;
  }

  /**
   * The fewest slots with which a receiver never waits for a sender that always has a token. Only
   * an ack/nack link still has bubbles after a stall, while it sends again what was refused.
   */
  public static int fullRateQueue(Style style, int repeaters) {
    int trip = roundTrip(repeaters);
    return switch (style) {
      case RELAY -> 1;
      case CREDIT -> trip;
      // Room for what arrives after "off", and enough to give until "on" has had its effect.
      case ON_OFF -> 2 * trip - 1;
      // An acknowledgement frees its slot in the cycle in which it arrives.
      case ACK_NACK -> trip - 1;
    };
  }

  /**
   * The words in a link's repeaters and queues, without the register at the source that every style
   * has. An ack/nack receiver holds the token that it offers, and has a further slot, not counted
   * here, for each initial token.
   */
  public static int storage(Style style, int repeaters, int queue) {
    return switch (style) {
      case RELAY -> queue + 2 * repeaters;
      case CREDIT, ON_OFF -> queue + repeaters;
      case ACK_NACK -> queue + repeaters + 1;
    };
  }
}
