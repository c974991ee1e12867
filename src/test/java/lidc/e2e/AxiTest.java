package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --interface axi}: its registers, its bursts and its driver. */
@Execution(ExecutionMode.CONCURRENT)
class AxiTest {
  private static final Path BENCH = Run.ROOT.resolve("src/test/bench");
  private static final int PAGE = 4096;

  @TempDir Path folder;

  @Test
  void theRegistersLieAsInVitis() throws IOException {
    JsonNode report =
        Run.of(
                "compile --interface axi --json - -o",
                folder.resolve("k.v"),
                BENCH.resolve("driven.c"))
            .succeeded()
            .json();
    assertThat(report.get("interface").get("registers"))
        .extracting(
            each ->
                each.get("name").asText() + " " + Integer.toHexString(each.get("offset").asInt()))
        .containsExactly(
            "result 10",
            "arg_scale 1c",
            "arg_bias 24",
            "arg_p 30",
            "arg_count 38",
            "out_count 40",
            "arg_a 48",
            "bus_error 54");
    assertThat(report.get("ports").findValuesAsText("name"))
        .contains("s_axi_control_awvalid", "s_axi_control_rresp", "m_axi_gmem_arlen")
        .doesNotContain("start_valid", "a_ren");
  }

  @Test
  void softwareCallsTheCircuitThroughTheHeader() throws Exception {
    Run.of("compile --interface axi -o", folder.resolve("driven.v"), BENCH.resolve("driven.c"))
        .succeeded();
    Run.tool(
            folder,
            "gcc",
            "-std=c99",
            "-Wall",
            "-Wextra",
            "-Werror",
            "-fsyntax-only",
            "driven_driver.h")
        .succeeded();
    Run.tool(
            folder,
            "verilator",
            "--cc",
            "--exe",
            "--build",
            "-MAKEFLAGS",
            "OPT_FAST=-O0 OPT_GLOBAL=-O0",
            "-CFLAGS",
            "-I..",
            "driven.v",
            BENCH.resolve("driven_bench.cpp").toString())
        .succeeded();
    assertThat(Run.tool(folder, folder.resolve("obj_dir/Vdriven").toString()).succeeded().out())
        .isEqualTo(
            """
            idle 1
            error 0
            result -549755809940.5, count -4
            done again 0, interrupt 0
            cleared 1
            cleared 1
            cleared 1
            failed read 1
            misaligned 4
            error 0
            """);
  }

  @ParameterizedTest
  @ValueSource(ints = {32, 64})
  void burstsAreLongAndEndAtAPage(int width) throws IOException {
    Path trace = folder.resolve("trace.txt");
    Run.of(
            "sim --interface axi --bus-width " + width + " --bus-trace",
            trace,
            Run.example("matrix_vector"))
        .succeeded();
    List<long[]> bursts =
        Files.readAllLines(trace).stream()
            .map(line -> line.split(" ", -1))
            .filter(words -> words[1].equals("read") || words[1].equals("write"))
            .map(
                words ->
                    new long[] {
                      Long.decode(words[2]) % PAGE, Long.decode(words[3]) * width / Byte.SIZE
                    })
            .toList();
    assertThat(bursts)
        .allMatch(burst -> burst[0] + burst[1] <= PAGE)
        .anyMatch(burst -> burst[0] + burst[1] == PAGE)
        .anyMatch(burst -> burst[1] == 256L * width / Byte.SIZE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"packets", "streamed_arrays"})
  void streamsKeepTheirPortsBesideTheBus(String name) throws IOException {
    Path cases = Run.ROOT.resolve("src/test/cases/streams");
    Run run =
        Run.of("cosim --simulator icarus --interface axi --stall 0.4", cases.resolve(name + ".c"));
    assertThat(run.succeeded().out()).isEqualTo(Files.readString(cases.resolve(name + ".out")));
  }

  @Test
  void aFreeRunningFunctionHasNoUseForABus() {
    Run run =
        Run.of("sim --interface axi", Run.ROOT.resolve("src/test/cases/streams/free_running.c"));
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err())
        .contains("free_running.c:7:6: error: a free-running function has no calls");
  }
}
