package lidc.ir.handshake;

/** What tells the units of a loop or a function when to work. */
public enum Control {
  /** Valid and ready on every channel. */
  ELASTIC,

  /**
   * A run starts only after the one before it has ended. So each value stays where it is made, and
   * no channel needs ready, a fork or a spare slot. Only such a level holds loops of another kind.
   */
  SEQUENTIAL,

  /** Every unit has a fixed cycle, and iterations start at a fixed interval. Nothing ever waits. */
  STATIC
}
