package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import lidc.bench.FuzzCase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The assertions of {@code --monitors}, and resets in the middle of a call. */
class MonitorsTest {
  private static final String SUM =
      "int f(const int a[4], int n) { int s = 0; for (int i = 0; i < n; i++) s += a[i]; return s; }";

  /** Makes one call, and idles. FAULT is the statement with which it misbehaves. */
  private static final String BENCH =
      """
      module bench;
        reg clk = 0, rst = 1, go = 0;
        reg [31:0] n = 3;
        wire ready, done;
        f dut(.clk(clk), .rst(rst), .start_valid(go), .start_ready(ready), .arg_n(n),
              .done_valid(done), .done_ready(1'b1), .a_rdata(32'd1));
        always #5 clk = !clk;
        initial begin
          @(negedge clk) {rst, go} = 2'b01;
          @(negedge clk) go = 0;
          FAULT
          #3000 $display("ended");
          $finish;
        end
      endmodule
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "|ended",
        "go = 1; #10 go = 0;|start_monitor: error at time 45: valid fell before",
        "go = 1; #10 n = 2;|start_monitor: error at time 45: data changed",
        "force dut.for_line1_a_load.arriving_fits = 0;|a queue overflowed",
        "#400 force dut.entry.trigger_waits = 1; #10 release dut.entry.trigger_waits;|not left the initial tokens"
      })
  void eachAssertionFailsInAUsersBench(String fault, String expected) throws Exception {
    Path verilog = folder.resolve("out.v");
    Run.of("compile -O0 --monitors", Files.writeString(folder.resolve("f.c"), SUM), "-o", verilog)
        .succeeded();
    Files.writeString(
        folder.resolve("bench.v"), BENCH.replace("FAULT", fault == null ? "" : fault));
    Run.tool(folder, "iverilog", "-g2005", "bench.v", "out.v").succeeded();
    assertThat(Run.tool(folder, "vvp", "-n", "a.out").out()).contains(expected);
  }

  @Test
  void monitorsAreLintCleanAndCostNoArea() throws Exception {
    Path source = Files.writeString(folder.resolve("f.c"), SUM);
    String[] cells = new String[2];
    for (int i = 0; i < cells.length; i++) {
      Run.of("compile -O0", i == 0 ? "" : "--monitors", source, "-o", folder.resolve("out.v"))
          .succeeded();
      String script =
          "read_verilog out.v; hierarchy -top f; proc; flatten; opt_clean; select -count t:$dff";
      cells[i] =
          Run.tool(folder, "yosys", "-p", script)
              .succeeded()
              .out()
              .replaceAll("(?s).*\n(\\d+) objects.*", "$1");
    }
    assertThat(cells[1]).matches("\\d+").isEqualTo(cells[0]);
    Run.assertLintClean(folder);
  }

  @Test
  void anInitialTokenMayRestInAQueue() throws Exception {
    assertThat(FuzzCase.ofOneNest(8908).options()).contains("--monitors", "--jitter");
    assertThat(FuzzCase.ofOneNest(8908).check(lidc.cli.Main::run, List.of())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "cosim, examples/gcd.c, -O0 --jitter 2 --stall 0.4",
    "sim, examples/histogram.c, --interface axi --stall 0.3",
    "sim, src/test/cases/integer/colliding_updates.c, --top kernel --overlap-calls --stall 0.3",
    "cosim, examples/systems/two_clocks.lid, --stall 0.3 --iterations 20",
    "sim, examples/systems/reconvergent.lid, --stall 0.3"
  })
  void aRightCircuitSetsOffNoMonitor(String command, String file, String options) {
    assertThat(Run.of(command, "--monitors", Run.ROOT.resolve(file), options).succeeded().err())
        .contains("match");
  }

  @ParameterizedTest
  @CsvSource({"-O2", "-O0 --stall 0.3", "-Os --reset async-low", "--interface axi"})
  void aResetInAnyCycleLeavesACircuitThatWorks(String options) throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("f.c"),
            """
            static int depth(int n) { return n < 2 ? n : depth(n - 1) + depth(n - 2); }
            int f(int a[4], const char key[4]) {
              static int calls, seen[4] = {1, 2};
              for (int i = 0; i < 3; i++) a[key[i] & 3] += seen[i]++ * a[i];
              return ++calls + depth(key[0] & 3);
            }
            int main(void) {
              int a[4] = {3, 1, 4, 1};
              char key[4] = {2, 2, 1};
              return f(a, key) + f(a, key) != 5;
            }
            """);
    Run run = Run.of("sim --json - --reset-memories --reset-at 1:150", source, options).succeeded();
    assertThat(run.json().at("/calls/0/cycles").asInt()).isLessThan(150);
  }

  @Test
  void anInnerArrayOutlastsAResetUnlessItIsAskedNotTo() throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("f.c"), "int f(int i) { static int seen[64]; return seen[i]++; }");
    Run run = Run.of("sim --arg i=1 --reset-at 1:9", source);
    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).contains("expected 0, got 1 from the circuit after a reset in cycle");
  }
}
