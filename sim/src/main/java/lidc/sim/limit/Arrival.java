package lidc.sim.limit;

/**
 * When a value can exist, counted from the start of its call.
 *
 * @param step the operations on the longest path to it
 * @param ready when it can be computed, if every choice is guessed right
 * @param sure when those guesses can be confirmed as well; never before {@code ready}
 */
record Arrival(long step, Chain ready, Chain sure) {
  static final Arrival AT_START = new Arrival(0, Chain.EMPTY, Chain.EMPTY);

  /** When both this and another value are there. */
  Arrival and(Arrival other) {
    return new Arrival(
        Math.max(step, other.step), ready.orLater(other.ready), sure.orLater(other.sure));
  }

  /** This value as the outcome of a choice, which may be guessed but must be confirmed. */
  Arrival chosenBy(Arrival condition) {
    return condition.sure.time > sure.time ? new Arrival(step, ready, condition.sure) : this;
  }
}
