package lidc.cli;

import java.math.BigInteger;
import lidc.cli.pipeline.BufferGoal;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose buffers, for a circuit or a graph. */
final class BufferOptions {
  @Option(
      names = "--buffer-budget",
      paramLabel = "N",
      description = "Use at most N buffer slots, at a cost in cycles.")
  @Nullable Long budget;

  @Option(names = "--size-buffers", description = "Find few slots that keep the best throughput.")
  boolean fewest;

  @Option(
      names = "--throughput",
      paramLabel = "RATE",
      description = "Size for this rate instead, such as 1/32; 0 only avoids deadlock.")
  @Nullable String throughput;

  @Option(names = "--exact", description = "Search for the fewest slots; for small designs.")
  boolean exact;

  @Option(
      names = "--phase",
      paramLabel = "N",
      description = "Spend the slots on the Nth loop nest alone.")
  @Nullable Integer phase;

  /** Whether the choice of buffers is left to lidc. */
  boolean isOpen() {
    return budget == null && !fewest && phase == null;
  }

  BufferGoal goal() {
    UsageException.require(fewest || throughput == null, "--throughput goes with --size-buffers");
    UsageException.require(
        throughput == null || throughput.matches("\\d+(/0*[1-9]\\d*)?"),
        "--throughput takes a whole number or a fraction, such as 1/32");
    UsageException.require(
        throughput == null || budget == null, "give --throughput or --buffer-budget, not both");
    UsageException.require(
        phase == null || (phase >= 1 && !fewest),
        "--phase takes a number from 1, and no --size-buffers");
    return new BufferGoal(
        budget,
        fewest,
        throughput == null ? null : fraction(throughput),
        exact,
        phase == null ? 0 : phase);
  }

  private static BigFraction fraction(String text) {
    String[] parts = (text + "/1").split("/", -1);
    return new BigFraction(new BigInteger(parts[0]), new BigInteger(parts[1]));
  }
}
