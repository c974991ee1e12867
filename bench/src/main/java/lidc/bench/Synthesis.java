package lidc.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;

/** The cells that Yosys makes of a design, for a Xilinx 7-series part or an iCE40. */
record Synthesis(String statistics) {
  private static final Pattern CELLS = Pattern.compile("(?m)^ +([A-Z]\\w+) +(\\d+)$");

  /**
   * Runs Yosys in {@code scratch}.
   *
   * @param reading the commands that read the design, each with its semicolon
   * @param options further ones of {@code synth_xilinx}
   */
  static Synthesis of(String reading, String options, Scratch scratch, Duration limit)
      throws IOException, InterruptedException {
    return ofScript(reading + "synth_xilinx -flatten -noiopad " + options, scratch, limit);
  }

  /** Runs commands that read a design and synthesise it. */
  static Synthesis ofScript(String commands, Scratch scratch, Duration limit)
      throws IOException, InterruptedException {
    String script = commands + "; tee -q -o cells.txt stat";
    Outcome outcome =
        Outcome.of(
            new ProcessBuilder("yosys", "-q", "-p", script).directory(scratch.folder().toFile()),
            scratch,
            limit);
    if (!outcome.succeeded()) {
      throw new IOException(outcome.message());
    }
    return new Synthesis(Files.readString(scratch.file("cells.txt")));
  }

  /** A distributed RAM counts as the LUTs that it takes; a block RAM does not count. */
  long luts() {
    return count(
        cell ->
            cell.matches("LUT\\d|SRL.*|INV|SB_LUT4")
                ? 1
                : cell.matches("RAM(32|64)X.*") ? 2 : cell.matches("RAM\\d.*") ? 4 : 0);
  }

  long flipFlops() {
    return count(cell -> cell.matches("FD[CPRS]E|SB_DFF.*") ? 1 : 0);
  }

  long dsps() {
    return count(cell -> cell.matches("DSP48.*|SB_MAC16") ? 1 : 0);
  }

  private long count(ToIntFunction<String> weight) {
    return CELLS
        .matcher(statistics)
        .results()
        .mapToLong(row -> weight.applyAsInt(row.group(1)) * Long.parseLong(row.group(2)))
        .sum();
  }
}
