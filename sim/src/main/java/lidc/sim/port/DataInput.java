package lidc.sim.port;

import java.util.SplittableRandom;
import lidc.sim.netlist.Simulator;

/**
 * An input that carries a value in some cycles, and random bits in all others. Those bits come to
 * rest some time after the last value, so that a circuit which has stopped can be seen to be still.
 */
final class DataInput {
  static final int NOISY_CYCLES = 64;

  private final Simulator simulator;
  private final int net;
  private final SplittableRandom noise;
  private int noisyCyclesLeft = NOISY_CYCLES;

  DataInput(Simulator simulator, int net, SplittableRandom noise) {
    this.simulator = simulator;
    this.net = net;
    this.noise = noise;
  }

  /** Drives a promised value for this cycle, and says whether the port has changed. */
  boolean drive(long value) {
    noisyCyclesLeft = NOISY_CYCLES;
    return simulator.poke(net, value);
  }

  /** Drives random bits for this cycle, and says whether the port may have changed. */
  boolean scramble() {
    if (noisyCyclesLeft == 0) {
      return false;
    }
    noisyCyclesLeft--;
    simulator.poke(net, noise.nextLong());
    return true;
  }
}
