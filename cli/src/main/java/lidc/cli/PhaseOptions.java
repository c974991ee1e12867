package lidc.cli;

import picocli.CommandLine.Option;

/** {@code --phases}, of {@code compile} and {@code analyze}. */
final class PhaseOptions {
  @Option(
      names = "--phases",
      description =
          "Place buffers for each loop nest alone, and say what reconfiguring would gain.")
  boolean wanted;

  @Option(
      names = "--reconfiguration-cost",
      paramLabel = "CYCLES",
      description = "What a change of circuit takes, with --phases (default: 0).")
  long cost;

  void check(BufferOptions buffers) {
    UsageException.require(
        cost == 0 || (wanted && cost > 0),
        "--reconfiguration-cost takes a number of cycles, and goes with --phases");
    UsageException.require(
        !wanted || (buffers.phase == null && !buffers.fewest),
        "--phases cannot go with --phase or --size-buffers");
  }
}
