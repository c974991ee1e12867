package lidc.cli;

import lidc.sim.port.RunSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How the world outside a circuit behaves in a simulation. */
final class RunOptions {
  private static final long USUAL_SEED = 1;

  @Option(
      names = "--stall",
      paramLabel = "P",
      description = "Stall each outside handshake with probability P.")
  double stall;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of stalls and unpromised inputs (default: 1).")
  long seed = USUAL_SEED;

  @Option(names = "--iterations", paramLabel = "N", description = "How long to run a system.")
  @Nullable Long iterations;

  void check(boolean isSystem) {
    UsageException.require(
        stall >= 0 && stall < 1, "--stall takes a probability from 0 up to, but not, 1");
    UsageException.require(
        iterations == null || (iterations > 0 && isSystem),
        "--iterations takes a number from 1, and a system");
  }

  boolean isDefault() {
    return stall == 0 && seed == USUAL_SEED && iterations == null;
  }

  RunSettings settings(int memoryLatency, BenchOptions bench) {
    return new RunSettings(memoryLatency, stall, seed, bench.maxCycles);
  }
}
