package lidc.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --interface esp}, against ESP's "Accelerator Specifications". */
@Execution(ExecutionMode.CONCURRENT)
class EspTest {
  private static final String INCREMENT =
      """
      void inc(const int in[N], int out[N], unsigned char step) {
        for (int i = 0; i < N; i++) out[i] = in[i] + step;
      }

      int main(void) {
        int in[N], out[N];
        for (int i = 0; i < N; i++) in[i] = i + 1;
        inc(in, out, 1);
        return out[N - 1] != N + 1;
      }
      """;

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("k.c"), text);
  }

  /** The numbers of each event of one kind, in decimal. */
  private List<String> events(String kind) throws IOException {
    return Files.readAllLines(folder.resolve("trace.txt")).stream()
        .map(line -> List.of(line.split(" ", -1)))
        .filter(words -> words.get(1).equals(kind))
        .map(
            words ->
                words.stream()
                    .skip(2)
                    .map(word -> Long.decode(word).toString())
                    .collect(joining(" ")))
        .toList();
  }

  private Run trace(String options) throws IOException {
    return Run.of(
            "sim --interface esp --json -",
            options,
            "--bus-trace",
            folder.resolve("trace.txt"),
            file(INCREMENT))
        .succeeded();
  }

  @ParameterizedTest
  @CsvSource({
    "8, 32, 0 8 2, 8 8 2",
    "8, 64, 0 4 2, 4 4 2",
    "5, 64, 0 3 2, 3 3 2",
    "100, 32, 0 64 2; 64 36 2, 100 64 2; 164 36 2"
  })
  void requestsHaveTheirIndexLengthAndSize(int tokens, int width, String reads, String writes)
      throws IOException {
    trace("--stall 0.4 --local-memory 64 -DN=" + tokens + " --bus-width " + width);
    assertThat(String.join("; ", events("read"))).isEqualTo(reads);
    assertThat(String.join("; ", events("write"))).isEqualTo(writes);
    assertThat(events("done")).containsExactly("0");
  }

  @Test
  void theFirstTokenHasTheLowBitsOfABeat() throws IOException {
    trace("-DN=8 --bus-width 64");
    assertThat(events("read-beat").get(0)).isEqualTo(Long.toString(0x2_0000_0001L));
    assertThat(events("write-beat").get(0)).isEqualTo(Long.toString(0x3_0000_0002L));
  }

  @Test
  void twoHalvesLetTheFunctionRunDuringTransfers() throws IOException {
    long whole = trace("-DN=1024").json().get("cycles").asLong();
    long halves = trace("-DN=1024 --local-memory 128").json().get("cycles").asLong();
    assertThat(whole).isGreaterThan(3 * 1024);
    assertThat(halves).isLessThan(2 * 1024 + 256);
  }

  @ParameterizedTest
  @ValueSource(ints = {32, 64})
  void yosysFindsTheSocketsPortsAndNoPathFromReadyToValid(int width) throws Exception {
    Run.of(
            "compile --interface esp -DN=8 --bus-width " + width,
            "-o",
            folder.resolve("inc.v"),
            file(INCREMENT))
        .succeeded();
    String script =
        "read_verilog inc.v; synth -flatten -auto-top; select -assert-none i:dma_* %coe* o:dma_* %i; write_json ports.json";
    Run.tool(folder, "yosys", "-q", "-p", script).succeeded();
    JsonNode ports =
        new ObjectMapper()
            .readTree(folder.resolve("ports.json").toFile())
            .at("/modules/inc_basic_dma" + width + "/ports");
    var expected =
        new ArrayList<>(
            List.of(
                "input clk 1",
                "input rst 1",
                "input conf_done 1",
                "input conf_info_step 8",
                "output acc_done 1",
                "output debug 32"));
    for (String control : List.of("dma_read_ctrl_", "dma_write_ctrl_")) {
      Stream.of(
              "output %svalid 1",
              "input %sready 1",
              "output %sdata_index 32",
              "output %sdata_length 32",
              "output %sdata_size 3")
          .forEach(port -> expected.add(port.replace("%s", control)));
    }
    expected.addAll(
        List.of(
            "input dma_read_chnl_valid 1",
            "output dma_read_chnl_ready 1",
            "input dma_read_chnl_data " + width,
            "output dma_write_chnl_valid 1",
            "input dma_write_chnl_ready 1",
            "output dma_write_chnl_data " + width));
    assertThat(ports.properties())
        .extracting(
            port ->
                port.getValue().get("direction").asText()
                    + " "
                    + port.getKey()
                    + " "
                    + port.getValue().get("bits").size())
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void theDescriptionListsEachRegister() throws IOException {
    Run.of(
            "compile --interface esp -DN=8 --device-id 5b -o",
            folder.resolve("inc.v"),
            file(INCREMENT))
        .succeeded();
    assertThat(folder.resolve("inc.xml"))
        .content()
        .contains(
            "<accelerator name=\"inc\"",
            "device_id=\"05b\"",
            "<param name=\"step\"",
            "out: offset 32, size 32");
  }

  @Test
  void fourteenRegistersOf32BitsAreTheMost() throws IOException {
    String fourteen = IntStream.range(0, 14).mapToObj(i -> "int a" + i).collect(joining(", "));
    Run.of("compile --interface esp -o -", file("int k(" + fourteen + ") { return a0; }"))
        .succeeded();
    assertRejected(
        "int k(" + fourteen + ",\nint more) { return a0; }",
        "k.c:2:5: error: 'more' would be the 15th");
    assertRejected("int k(long wide) { return wide; }", "k.c:1:12: error: 'wide' has 64 bits");
  }

  @Test
  void whatTheSocketCannotCarryIsRejected() throws IOException {
    assertRejected(
        "int k(int *a, int i) { return a[i]; }",
        "k.c:1:12: error: --interface esp needs the size of 'a'");
    assertRejected(
        "#include <lidc/stream.h>\nLIDC_STREAM(ints, int);\nint k(ints *in) { return lidc_read(in); }",
        "k.c:3:13: error: an ESP socket has no port for the stream 'in'");
  }

  private void assertRejected(String source, String message) throws IOException {
    Run run = Run.of("compile --interface esp -o -", file(source));
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains(message);
  }
}
