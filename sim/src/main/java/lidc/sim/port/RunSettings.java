package lidc.sim.port;

/**
 * How the outside behaves during a run.
 *
 * @param memoryLatency cycles from a read enable to its data
 * @param stall the probability that a handshake waits for one more cycle
 * @param seed for the stalls, the power-up state and the bits on unpromised inputs
 * @param maxCycles clock edges after reset, over all calls and the waits between them
 */
public record RunSettings(int memoryLatency, double stall, long seed, long maxCycles) {
  public static final RunSettings DEFAULT = new RunSettings(1, 0, 1, Long.MAX_VALUE);

  public RunSettings {
    if (memoryLatency < 1) {
      throw new IllegalArgumentException("the memory latency must be at least 1");
    }
    if (!(stall >= 0 && stall < 1)) {
      throw new IllegalArgumentException("the stall probability must be at least 0 and below 1");
    }
  }
}
