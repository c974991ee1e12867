package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every C file in the case folders must print its {@code .out}, which is what gcc prints. */
@Execution(ExecutionMode.CONCURRENT)
class ProgramsTest {
  static List<Path> cases() throws IOException {
    return Run.programsIn("src/test/cases");
  }

  static List<Path> examples() throws IOException {
    return Run.programsIn("examples");
  }

  @ParameterizedTest
  @MethodSource({"cases", "examples"})
  void everyLinkOfTheChainAgreesWithGcc(Path program) throws IOException {
    assertPrintsItsOutput(program, "sim --check-chain -O0");
    assertPrintsItsOutput(program, "sim --check-chain -O2");
    assertPrintsItsOutput(program, "sim --check-chain -Os --stall 0.4 --jitter 6");
  }

  @ParameterizedTest
  @MethodSource("cases")
  void timingChangesNoResult(Path program) throws IOException {
    assertPrintsItsOutput(program, "sim -O0 --stall 0.4 --jitter 1");
    assertPrintsItsOutput(program, "sim --stall 0.4 --jitter 2");
    assertPrintsItsOutput(program, "sim --jitter 3 --period 3 --memory-latency 3");
    assertPrintsItsOutput(
        program, "sim --period 40 --latency mul=1,div=0 --guard-writes --reset-memories");
  }

  // cosim fails unless values and cycles equal those of sim.
  @ParameterizedTest
  @MethodSource("cases")
  void icarusMatchesTheSimulator(Path program) throws IOException {
    assertPrintsItsOutput(program, "cosim --simulator icarus");
  }

  /**
   * Those in {@code circuits} take Icarus minutes this way, and are left to {@code bench/run
   * cases}.
   */
  static List<Path> smallCases() throws IOException {
    return cases().stream().filter(file -> !file.getParent().endsWith("circuits")).toList();
  }

  @ParameterizedTest
  @MethodSource("smallCases")
  void icarusMatchesItUnderStallsToo(Path program) throws IOException {
    assertPrintsItsOutput(
        program, "cosim --simulator icarus -O0 --stall 0.4 --jitter 4 --reset async-low");
  }

  @ParameterizedTest
  @CsvSource({
    "nested_loop_exits, -O2",
    "wide_arithmetic, -O2 --stall 0.4",
    "state_with_keyword_names, -O0 --jitter 5 --reset async-low"
  })
  void verilatorMatchesTheSimulator(String name, String options) throws IOException {
    assertPrintsItsOutput(
        Run.ROOT.resolve("src/test/cases/integer/" + name + ".c"),
        "cosim --simulator verilator " + options);
  }

  @ParameterizedTest
  @ValueSource(strings = {"printing", "conversions_printed"})
  void verilatorPrintsTheSameBytes(String name) throws IOException {
    assertPrintsItsOutput(
        Run.ROOT.resolve("src/test/cases/circuits/" + name + ".c"), "cosim --simulator verilator");
  }

  private static void assertPrintsItsOutput(Path program, String command) throws IOException {
    String expected = Files.readString(Path.of(program.toString().replaceFirst("c$", "out")));
    assertThat(Run.of(command, program).succeeded().out()).as(command).isEqualTo(expected);
  }
}
