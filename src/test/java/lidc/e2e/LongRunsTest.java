package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What must not change with the length of a run, or with the number of cores. */
@Execution(ExecutionMode.CONCURRENT)
class LongRunsTest {
  @TempDir Path folder;

  private Run inOwnJvm(String javaOption, String... arguments) throws Exception {
    return new Project(folder)
        .run(
            Stream.concat(Project.lidc(javaOption).stream(), Stream.of(arguments))
                .toArray(String[]::new))
        .succeeded();
  }

  /** The simulator rewrites its code for the parts that were busy, and then other parts are. */
  @ParameterizedTest
  @ValueSource(strings = {"-O2", "-O0 --stall 0.3"})
  void aLongRunInTwoPhasesMatchesIcarus(String options) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("k.c"),
            """
            unsigned kernel(unsigned x, int n, int m, unsigned a[16]) {
              for (int i = 0; i < n; i++) x = (x << 1 | x >> 31) + i;
              for (int i = 0; i < m; i++) a[x++ & 15] += i;
              return x;
            }
            int main(void) {
              unsigned a[16] = {0};
              kernel(kernel(1, 34000, 100, a), 10, 500, a);
            }
            """);
    assertThat(
            Run.of("cosim --simulator icarus --json -", options, file)
                .succeeded()
                .json()
                .get("cycles")
                .asLong())
        .isGreaterThan(34_000);
  }

  @Test
  void manyCallsTakeNoMemory() throws Exception {
    Files.writeString(
        folder.resolve("k.c"),
        "int next(int x) { return x + 1; }\nint main(void) { for (int i = 0; i < 400000;) i = next(i); }");
    assertThat(inOwnJvm("-Xmx20m", "sim", "k.c", "--json", "run.json").err())
        .contains("400000 calls");
  }

  @Test
  void manyTokensTakeNoMemory() throws Exception {
    Run run =
        inOwnJvm(
            "-Xmx32m",
            "sim",
            Run.SYSTEMS.resolve("reconvergent.lid").toString(),
            "--iterations",
            "1000000");
    assertThat(run.err()).contains("1000000 tokens", "at a throughput of 1;");
    assertThat(run.out().chars().filter(letter -> letter == ',').count()).isEqualTo(999_999);
  }

  @Test
  void exploreSaysTheSameOnOneCoreAndOnMany() throws Exception {
    String[] command = {
      "explore",
      Run.example("dot_product").toString(),
      "--profile",
      "--latency=mul=1",
      "--periods=4",
      "--vary",
      "-Os"
    };
    Run alone = inOwnJvm("-XX:ActiveProcessorCount=1", command);
    assertThat(alone.err()).contains("warning");
    assertThat(inOwnJvm("-XX:ActiveProcessorCount=4", command)).isEqualTo(alone);
  }

  @Test
  void aWaveformHoldsTheWiresAndCyclesThatAreAskedFor() throws IOException {
    Path file = folder.resolve("run.vcd");
    Run.of(
            "sim --vcd-signals a_r*,done_valid --vcd-cycles 100:101 --vcd",
            file,
            Run.example("dot_product"))
        .succeeded();
    List<String> lines = Files.readAllLines(file);
    assertThat(
            lines.stream()
                .filter(line -> line.startsWith("$var"))
                .map(line -> line.split(" ", -1)[4]))
        .containsExactlyInAnyOrder("clk", "rst", "a_ren", "a_raddr", "a_rdata", "done_valid");
    assertThat(lines)
        .filteredOn(line -> line.startsWith("#"))
        .containsExactly("#1000", "#1010", "#1015");
    assertThat(lines).anyMatch(line -> line.startsWith("b" + Integer.toBinaryString(99) + " "));
  }

  @ParameterizedTest
  @CsvSource({
    "sim --vcd-signals nothing, names no wire",
    "sim --vcd-cycles 9:3, ends before it begins",
    "sim --vcd-cycles 9, takes FIRST:LAST",
    "cosim --vcd-cycles 1:2, writes its whole waveform"
  })
  void aWindowThatMakesNoSenseIsWrongUsage(String command, String message) {
    Run run = Run.of(command, "--vcd", folder.resolve("run.vcd"), Run.example("gcd"));
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message);
    assertThat(folder).isEmptyDirectory();
  }
}
