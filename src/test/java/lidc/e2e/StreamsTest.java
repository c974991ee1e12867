package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** AXI4-Stream ports. The programs in {@code cases/streams} also run in every simulator. */
class StreamsTest {
  private static final Path CASES = Run.ROOT.resolve("src/test/cases/streams");

  private static final String HEAD = "#include <lidc/stream.h>\nLIDC_STREAM(ints, int);\n";

  private static final String SUMS =
      HEAD
          + """
          void k(ints *in, ints *out, int n) {
            int sum = 0;
            for (int i = 0; i < n; i++)
              lidc_write(out, sum += lidc_read(in));
          }
          """;

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("k.c"), text);
  }

  private List<String> ports(Path file) throws IOException {
    JsonNode report = Run.of("compile --json - -o", folder.resolve("k.v"), file).succeeded().json();
    var ports = new ArrayList<String>();
    for (JsonNode port : report.get("ports")) {
      ports.add(
          port.get("direction").asText()
              + " "
              + port.get("name").asText()
              + " "
              + port.get("width"));
    }
    return ports;
  }

  @Test
  void gccRunsAProgramWithThePrintedHeader() throws Exception {
    Files.writeString(
        Files.createDirectory(folder.resolve("lidc")).resolve("stream.h"),
        Run.of("--stream-header").succeeded().out());
    Run.tool(folder, "gcc", "-I.", CASES.resolve("packets.c").toString()).succeeded();
    assertThat(Run.tool(folder, folder.resolve("a.out").toString()).succeeded().out())
        .isEqualTo(Files.readString(CASES.resolve("packets.out")));
  }

  @Test
  void onlyAStreamThatUsesItHasTlast() throws IOException {
    assertThat(ports(CASES.resolve("packets.c")))
        .filteredOn(port -> port.contains("_t"))
        .containsExactly(
            "input in_tvalid 1",
            "output in_tready 1",
            "input in_tdata 16",
            "input in_tlast 1",
            "input weights_tvalid 1",
            "output weights_tready 1",
            "input weights_tdata 64",
            "output out_tvalid 1",
            "input out_tready 1",
            "output out_tdata 32",
            "output out_tlast 1");
  }

  @Test
  void aLoopMovesATokenInEachCycle() throws IOException {
    String tokens = "1,".repeat(199) + "1";
    Run run = Run.of("sim --json - --arg n=200 --arg in=" + tokens, file(SUMS)).succeeded();
    assertThat(run.json().get("cycles").asLong()).isBetween(200L, 208L);
    assertThat(run.err()).contains("out = 1, 2, 3,", "199, 200\n");
  }

  @Test
  void aFreeRunningFunctionHasOnlyStreamsAndTakesATokenInEachCycle() throws IOException {
    Path file = CASES.resolve("free_running.c");
    assertThat(ports(file))
        .hasSize(8)
        .noneMatch(port -> port.contains("start") || port.contains("done"));
    assertThat(Run.of("sim --json -", file).succeeded().json().get("elapsed_cycles").asLong())
        .isEqualTo(103);
  }

  @Test
  void withoutAMainAFreeRunningFunctionReadsAllThatIsGiven() throws IOException {
    Path file =
        file(
            HEAD
                + """
                void k(ints *in, ints *out) {
                  #pragma HLS interface mode=ap_ctrl_none port=return
                  int a = lidc_read(in);
                  lidc_write(out, a - lidc_read(in));
                }
                """);
    assertThat(Run.of("cosim --stall 0.5 --arg in=9,2,5,8", file).succeeded().out())
        .isEqualTo("out = 7, -3\n");
  }

  @Test
  void anIterationDeliversItsTokenWithoutWaitingForTheNextOnesInput() throws Exception {
    Run.of("compile", file(SUMS), "-o", folder.resolve("k.v")).succeeded();
    Files.copy(Run.ROOT.resolve("src/test/bench/echo_bench.v"), folder.resolve("bench.v"));
    Run.tool(folder, "iverilog", "-g2005", "-o", "bench.vvp", "k.v", "bench.v").succeeded();
    assertThat(Run.tool(folder, "vvp", "-n", "bench.vvp").succeeded().out())
        .startsWith("1 2 4 8 16 32 done");
  }

  @Test
  void theLastElementOfAnArrayCarriesTlast() throws IOException {
    Path waveform = folder.resolve("k.vcd");
    Run.of("sim --vcd", waveform, CASES.resolve("streamed_arrays.c")).succeeded();
    String text = Files.readString(waveform);
    String code = text.replaceFirst("(?s).*?\\$var wire 1 (\\S+) out_tlast .*", "$1");
    assertThat(text.lines().filter(line -> line.equals("1" + code)).count()).isBetween(2L, 4L);
  }

  @Test
  void aReadOfAnEmptyStreamFailsAtItsLine() throws IOException {
    Run run = Run.of("sim --arg n=3 --arg in=1,2", file(SUMS));
    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).contains("k.c:6:", "the stream is empty");
  }

  @Test
  void anOrderThatCannotBeProvedIsCheckedBySimulation() throws IOException {
    Path file =
        file(
            """
            void k(int at[4], int out[4]) {
              #pragma HLS interface axis port=out
              for (int i = 0; i < 4; i++)
                out[at[i]] = i + 1;
            }
            """);
    assertThat(Run.of("sim --arg at=0,1,2,3", file).succeeded().err())
        .contains("k.c:4:", "cannot prove");
    Run run = Run.of("sim --arg at=0,2,1,3", file);
    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).contains("at out[1]", "must be accessed in order");
  }
}
