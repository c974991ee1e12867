package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import lidc.bench.AreaMeter.Figures;
import lidc.bench.AreaRow.Build;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AreaCommandTest {
  @TempDir Path folder;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  @BeforeEach
  void writeSuite() throws IOException {
    Files.writeString(
        folder.resolve("sum.c"),
        "int sum(int a, int b) { return a + b; } int main(void) { return sum(1, -1); }");
    Files.writeString(
        folder.resolve("wrong.c"),
        "int wrong(void) { return 1; } int main(void) { return wrong(); }");
    Files.writeString(
        folder.resolve("peer.csv"), "file,top,cycles,luts\nsum.c,sum,3,77\nwrong.c,wrong,2,\n");
  }

  @Test
  void aFailureKeepsItsRowAndSetsTheExitCode() {
    assertThat(area()).isEqualTo(Outcome.CHECK_FAILED);
    assertThat(out.toString(UTF_8))
        .containsPattern(
            "\\| sum \\| \\d+ \\| (\\d+) \\| \\d+ \\| 0 \\| \\1 \\| 3\\d \\|.* \\| 3 \\| 77 \\|")
        .contains("| wrong | failed: ", "1 of 2 kernels failed")
        .doesNotContain("Error of the estimate", "smallest build");
  }

  @Test
  void yosysRunsOnceForTheSameVerilog() throws IOException {
    Path cache = folder.resolve("cache");
    String[] options = {
      "--only", "sum", "--yosys", "--ice40", "--cache", cache.toString(), "--", "--target", "ice40"
    };
    assertThat(area(options)).isZero();
    assertThat(out.toString(UTF_8)).containsPattern("Error of the estimate: median 1?\\d\\.\\d%");
    try (Stream<Path> kept = Files.list(cache)) {
      Files.writeString(kept.findFirst().orElseThrow(), "     SB_LUT4  7700\n");
    }

    assertThat(area(options)).isZero();

    assertThat(out.toString(UTF_8)).contains("LUTs over the peer's: geometric mean 100.000 of 1");
  }

  @Test
  void theSummaryTakesThePeersBetterBuildForEachKernel() {
    var ours = new Build(10, 100, 0, 3);
    List<Figures> rows =
        List.of(
            figures("a", ours, 110, new Build(10, 50, 0, 8), new Build(40, 25, 0, 1)),
            figures("b", ours, 70, new Build(10, 200, 0, 4), new Build(10, 25, 0, 1)));

    assertThat(new AreaSummary(rows, true).lines())
        .contains(
            "LUTs x cycles over the peer's better build: geometric mean 2.828 of 2, worst 4.000 (b)",
            "LUTs over the peer's: geometric mean 1.000 of 2, worst 2.000 (a)",
            "Cycles over the peer's smallest build: geometric mean 0.500 of 2, worst 1.000 (b)",
            "DSP blocks in all: 6, the peer's 12, ratio 0.500",
            "Error of the estimate: median 20.0%, worst -30.0% (b)");
  }

  @Test
  void aBadFigureIsRefusedAtItsLine() throws IOException {
    Files.writeString(folder.resolve("peer.csv"), "file,top,cycles,luts\nsum.c,sum,3,many\n");

    assertThat(area()).isEqualTo(Outcome.REFUSED);
    assertThat(out.toString(UTF_8)).contains("peer.csv:2: 'many' is no number for luts");
  }

  private static Figures figures(String name, Build ours, long estimate, Build plain, Build small) {
    var peer = new AreaRow(new PeerRow(name + ".c", name, plain.cycles()), plain, small);
    return new Figures(peer, ours, estimate, List.of(estimate, 0L, 0L, 0L, 0L, 0L));
  }

  private int area(String... arguments) {
    var stream = new PrintStream(out, true, UTF_8);
    return Main.run(
        lidc.cli.Main::run,
        Stream.concat(
                Stream.of("area", folder.toString(), folder.resolve("peer.csv").toString()),
                Stream.of(arguments))
            .toArray(String[]::new),
        stream,
        stream);
  }
}
