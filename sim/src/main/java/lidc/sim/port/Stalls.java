package lidc.sim.port;

import java.util.SplittableRandom;

/**
 * How long the outside holds back each handshake. A call draws two delays, whatever the circuit
 * does, so every simulator that is given the same settings sees the same stalls.
 */
public final class Stalls {
  /**
   * The delays of one call.
   *
   * @param start idle cycles before {@code start_valid} rises
   * @param done cycles that {@code done_valid} waits; with none, {@code done_ready} is up before it
   */
  public record Delays(long start, long done) {}

  private final double probability;
  private final SplittableRandom random;

  public Stalls(RunSettings settings) {
    probability = settings.stall();
    random = new SplittableRandom(settings.seed());
  }

  public Delays next() {
    return new Delays(delay(), delay());
  }

  /** The geometric distribution: each further cycle of waiting has the same probability. */
  private long delay() {
    return (long) (StrictMath.log(1 - random.nextDouble()) / StrictMath.log(probability));
  }
}
