package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each program of {@code src/test/interfaces} must pass behind every bus. */
@Execution(ExecutionMode.CONCURRENT)
class InterfacesTest {
  @TempDir Path folder;

  static Stream<Arguments> programsAndBuses() throws IOException {
    return Run.programsIn("src/test/interfaces").stream()
        .flatMap(
            program ->
                Stream.of("axi", "esp").map(bus -> Arguments.of(program, "--interface " + bus)));
  }

  @ParameterizedTest
  @MethodSource("programsAndBuses")
  void aBusChangesNoResult(Path program, String bus) {
    String printed = Run.of("sim", program).succeeded().out();
    for (String command :
        List.of(
            "sim",
            "sim -O0 --bus-width 64 --local-memory 8 --stall 0.6 --jitter 1 --memory-latency 1",
            "cosim --simulator icarus --local-memory 16 --stall 0.3 --reset async-low")) {
      assertThat(Run.of(command, bus, program).succeeded().out()).as(command).isEqualTo(printed);
    }
  }

  @ParameterizedTest
  @MethodSource("programsAndBuses")
  void theVerilogIsLintClean(Path program, String bus) throws Exception {
    Run.of("compile --bus-width 64 --local-memory 16", bus, program, "-o", folder.resolve("out.v"))
        .succeeded();
    Run.assertLintClean(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"axi", "esp"})
  void verilatorMatchesTheSimulator(String bus) {
    Run run =
        Run.of(
            "cosim --simulator verilator --stall 0.3 --bus-width 64 --interface " + bus,
            Run.example("dot_product"));
    assertThat(run.succeeded().err()).contains("on Verilator; all results match");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--interface pci | --interface takes ram, axi or esp",
        "--bus-width 64 | need --interface axi or esp",
        "--interface axi --bus-width 48 | --bus-width takes 32 or 64",
        "--interface axi --local-memory 100 | --local-memory takes a power of two",
        "--interface axi --overlap-calls | a bus makes one call at a time",
        "--interface esp --reset sync-high | the reset of ESP is active low",
        "--interface esp --driver d.h | --driver needs --interface axi"
      })
  void optionsThatMakeNoSenseAreWrongUsage(String options, String message) {
    Run run = Run.of("compile -o -", options, Run.example("fir"));
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"axi", "axi --reset async-low", "esp", "esp --reset async-low"})
  void theWrittenBenchPassesWithEachReset(String bus) throws Exception {
    Run.of(
            "compile --interface " + bus,
            Run.example("gcd"),
            "-o",
            folder.resolve("out.v"),
            "--testbench",
            folder.resolve("tb.v"))
        .succeeded();
    Run.tool(folder, "iverilog", "tb.v", "out.v").succeeded();
    assertThat(Run.tool(folder, "vvp", "a.out").succeeded().out()).startsWith("PASS: ");
  }

  @Test
  void aMissedRequirementLeavesNoDriver() {
    Run run =
        Run.of(
            "compile --interface axi --require-area 1 -o",
            folder.resolve("fir.v"),
            Run.example("fir"));
    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(folder).isEmptyDirectory();
  }
}
