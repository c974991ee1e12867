package lidc.sim.limit;

/** The latest value of one definition. No function of a kernel is recursive, so one is enough. */
final class Register {
  long bits;
  Arrival arrival = Arrival.AT_START;

  void set(long newBits, Arrival newArrival) {
    bits = newBits;
    arrival = newArrival;
  }

  void copy(Register source) {
    set(source.bits, source.arrival);
  }
}
