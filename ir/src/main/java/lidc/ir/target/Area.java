package lidc.ir.target;

/** An estimate of what a design takes on a device. */
public record Area(long luts, long flipFlops, long dsps, long ramBits) {
  public Area plus(Area other) {
    return new Area(
        luts + other.luts, flipFlops + other.flipFlops, dsps + other.dsps, ramBits + other.ramBits);
  }
}
