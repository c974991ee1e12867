package lidc.ir.target;

/**
 * An estimate of what a design takes on a device.
 *
 * @param luts with those that serve as RAM and as shift registers
 * @param ramBits of all arrays and queues, whatever cells hold them
 */
public record Area(long luts, long flipFlops, long dsps, long blockRams, long ramBits) {
  public static final Area NONE = new Area(0, 0, 0, 0, 0);

  public Area plus(Area other) {
    return new Area(
        luts + other.luts,
        flipFlops + other.flipFlops,
        dsps + other.dsps,
        blockRams + other.blockRams,
        ramBits + other.ramBits);
  }
}
