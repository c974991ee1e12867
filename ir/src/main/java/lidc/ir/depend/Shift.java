package lidc.ir.depend;

/**
 * How many iterations of one loop lie from an access to another; less than 0 if that is earlier.
 */
public record Shift(long least, long most) {
  public static final Shift NONE = of(0);
  public static final Shift LATER = new Shift(1, Subscripts.UNBOUNDED);
  public static final Shift EARLIER = new Shift(-Subscripts.UNBOUNDED, -1);
  public static final Shift ANY = new Shift(-Subscripts.UNBOUNDED, Subscripts.UNBOUNDED);

  public static Shift of(long iterations) {
    return new Shift(iterations, iterations);
  }

  public boolean contains(long iterations) {
    return least <= iterations && iterations <= most;
  }
}
