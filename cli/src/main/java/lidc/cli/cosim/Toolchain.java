package lidc.cli.cosim;

import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** The installed programs that turn the bench and the design into a simulation. */
interface Toolchain {
  String BENCH = "bench.v";
  String DESIGN = "design.v";
  String WAVEFORM = "waveform.vcd";

  /**
   * What a build must know of the run.
   *
   * @param top the bench's module
   * @param edges how long the run is
   * @param limit the time after which a step of the build counts as hung
   */
  record Request(String top, long edges, long seed, boolean waveform, Duration limit) {
    /** The option that tells the bench, or a C++ main, where to write a waveform, if anywhere. */
    List<String> macros() {
      return waveform ? List.of("-DWAVEFORM=\"" + WAVEFORM + "\"") : List.of();
    }
  }

  /** The command that runs a simulation in its workspace. */
  record Simulation(Tool tool, List<String> arguments) {}

  /** Builds from the workspace's {@link #BENCH} and {@link #DESIGN}. */
  Simulation build(Workspace workspace, Request request) throws IOException;
}
