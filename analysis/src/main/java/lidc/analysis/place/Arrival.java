package lidc.analysis.place;

/**
 * How much of a clock cycle a channel has used up, in picoseconds.
 *
 * @param data when its data settles
 * @param valid when its valid settles
 * @param ready how long its ready still needs, back through the producer, to reach a register
 */
record Arrival(int data, int valid, int ready) {
  static final Arrival CONSTANT = new Arrival(0, 0, 0);

  Arrival max(Arrival other) {
    return other.within(this)
        ? this
        : new Arrival(
            Math.max(data, other.data), Math.max(valid, other.valid), Math.max(ready, other.ready));
  }

  // The generated pair goes through method handles, which are slow until they are fully compiled.
  @Override
  public boolean equals(Object other) {
    return other instanceof Arrival that
        && data == that.data
        && valid == that.valid
        && ready == that.ready;
  }

  @Override
  public int hashCode() {
    return (data * 8191 + valid) * 8191 + ready;
  }

  boolean within(Arrival limit) {
    return data <= limit.data && valid <= limit.valid && ready <= limit.ready;
  }
}
