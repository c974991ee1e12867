package lidc.sim.port;

import lidc.ir.source.Diagnostic;
import lidc.ir.source.Location;
import lidc.sim.call.CheckFailedException;
import lidc.sim.netlist.Simulator;

/**
 * How the outside behaves during a run.
 *
 * @param memoryLatency cycles from a read enable to its data
 * @param stall the probability that a handshake waits for one more cycle
 * @param seed for the stalls, the power-up state and the bits on unpromised inputs
 * @param maxCycles clock edges after reset, over all calls and the waits between them
 */
public record RunSettings(int memoryLatency, double stall, long seed, long maxCycles) {
  private static final int FREE_RUNNING_CYCLES = 10_000;

  public static final RunSettings DEFAULT = new RunSettings(1, 0, 1, Long.MAX_VALUE);

  public RunSettings {
    if (memoryLatency < 1) {
      throw new IllegalArgumentException("the memory latency must be at least 1");
    }
    if (!(stall >= 0 && stall < 1)) {
      throw new IllegalArgumentException("the stall probability must be at least 0 and below 1");
    }
  }

  /**
   * How long a still circuit gets to go on. A word that is written comes back, at the latest, a
   * cycle after the latency; and free-running state, such as random stalls, may take far longer.
   */
  long patience(Simulator simulator) {
    return memoryLatency + 2L + (simulator.hasFreeRunningState() ? FREE_RUNNING_CYCLES : 0);
  }

  CheckFailedException limitReached() {
    String limit = "the run has not ended after " + maxCycles + " cycles";
    return new CheckFailedException(
        Diagnostic.error(Location.NONE, limit + "; --max-cycles sets this limit"));
  }
}
