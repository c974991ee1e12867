package lidc.api;

import java.nio.file.Path;
import java.util.List;

/**
 * Runs lidc's commands inside this JVM. A call prints nothing, reads no standard input and never
 * ends the JVM; faulty input or options give a {@link Result} that has not succeeded. Several
 * threads may call at once.
 *
 * <p>The options are those of the command line, one word in each string. Relative paths start at
 * the JVM's working folder.
 */
public final class Lidc {
  private Lidc() {}

  /**
   * Does what {@code lidc compile} does, but writes a Verilog file only if {@code -o} names one.
   */
  public static Compilation compile(List<Path> sources, String... options) {
    return new Compilation(Call.of(List.of("compile", "-o", "-"), sources, List.of(options)));
  }

  /** Does what {@code lidc sim} does. The options after {@code "--"} go to {@code main}. */
  public static Simulation simulate(List<Path> sources, String... options) {
    return new Simulation(Call.of(List.of("sim"), sources, List.of(options)));
  }

  /** Does what {@code lidc analyze} does, for C, a system or an SDF3 graph. */
  public static Analysis analyze(List<Path> sources, String... options) {
    return new Analysis(Call.of(List.of("analyze"), sources, List.of(options)));
  }
}
