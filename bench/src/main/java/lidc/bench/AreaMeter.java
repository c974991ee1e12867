package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import lidc.bench.AreaRow.Build;
import org.jspecify.annotations.Nullable;

/**
 * Measures the cycles and the area of a kernel.
 *
 * @param family what Yosys maps to, or null to go by lidc's estimate
 * @param cache a folder for the results of Yosys, which are named after the script and the Verilog
 */
record AreaMeter(
    Lidc lidc,
    List<String> options,
    @Nullable Family family,
    @Nullable Path cache,
    Duration limit) {
  static final List<String> KINDS =
      List.of("operators", "buffers", "steering", "handshakes", "ordering", "memories");

  enum Family {
    XC7("synth_xilinx -flatten -noiopad"),
    ICE40("synth_ice40");

    private final String command;

    Family(String command) {
      this.command = command;
    }
  }

  sealed interface Result {
    AreaRow peer();
  }

  /** {@code split} has the estimated LUTs of each of the {@link #KINDS}. */
  record Figures(AreaRow peer, Build ours, long estimate, List<Long> split) implements Result {
    /** By what share of the true count the estimate is too high. */
    double error() {
      return (double) (estimate - ours.luts()) / Math.max(1, ours.luts());
    }
  }

  record Failure(AreaRow peer, String message) implements Result {}

  Result measure(AreaRow peer, Trial trial) throws InterruptedException {
    try (Scratch scratch = Scratch.create()) {
      Path json = scratch.file("run.json");
      run(trial, "sim", "--area", "--json", json.toString());
      Report report = Report.read(json);
      long cycles = report.count("/cycles");
      long estimate = report.count("/area/luts");
      var ours =
          new Build(cycles, estimate, report.count("/area/flip_flops"), report.count("/area/dsps"));
      if (family != null) {
        run(trial, "compile", "-o", scratch.file("design.v").toString());
        Synthesis cells = synthesise(family.command, scratch);
        ours = new Build(cycles, cells.luts(), cells.flipFlops(), cells.dsps());
      }
      var split = new ArrayList<Long>();
      for (String kind : KINDS) {
        split.add(report.count("/area/kinds/" + kind + "/luts"));
      }
      return new Figures(peer, ours, estimate, split);
    } catch (IOException e) {
      return new Failure(peer, String.valueOf(e.getMessage()));
    }
  }

  private void run(Trial trial, String... command) throws IOException, InterruptedException {
    Outcome outcome =
        Outcome.of(
            lidc,
            Stream.of(List.of(command), trial.arguments(), options).flatMap(List::stream).toList(),
            limit);
    if (!outcome.succeeded()) {
      throw new IOException(outcome.message());
    }
  }

  private Synthesis synthesise(String command, Scratch scratch)
      throws IOException, InterruptedException {
    String script = "read_verilog design.v; hierarchy -auto-top; " + command;
    if (cache == null) {
      return Synthesis.ofScript(script, scratch, limit);
    }
    String key = script + Files.readString(scratch.file("design.v"));
    Path kept = cache.resolve(UUID.nameUUIDFromBytes(key.getBytes(UTF_8)) + ".txt");
    if (!Files.exists(kept)) {
      String statistics = Synthesis.ofScript(script, scratch, limit).statistics();
      Path partial = Files.createTempFile(Files.createDirectories(cache), "partial", "");
      Files.move(Files.writeString(partial, statistics), kept, StandardCopyOption.ATOMIC_MOVE);
    }
    return new Synthesis(Files.readString(kept));
  }
}
