package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code compile} says about the clock. */
class CriticalPathTest {
  private static final String KERNEL =
      """
      int kernel(int a, int b) {
        int sum = a + 1;
        int product = sum * b;
        return product;
      }
      """;

  @TempDir Path folder;

  private Run compile(Path file, String options) {
    return Run.of("compile", file, "--json - -o", folder.resolve("out.v"), options);
  }

  private Run compile(String options) throws IOException {
    return compile(Files.writeString(folder.resolve("kernel.c"), KERNEL), options);
  }

  @Test
  void aPeriodThatIsMetNeedsNoWord() throws IOException {
    Run run = compile("").succeeded();

    assertThat(run.err()).doesNotContain("critical path");
    assertThat(run.json().get("meets_period").asBoolean()).isTrue();
  }

  @Test
  void theStepsOfThePathAddUpToItsDelay() throws IOException {
    Run run = compile("--critical-path").succeeded();

    assertThat(run.err())
        .containsPattern("remark: the critical path takes .* of the period's 5 ns");
    double time = 0;
    for (JsonNode step : run.json().get("critical_path")) {
      time += step.get("delay_ns").asDouble();
      assertThat(step.get("time_ns").asDouble()).isCloseTo(time, within(1e-6));
      assertThat(step.get("line").asInt()).isBetween(1, 4);
    }
    assertThat(run.json().get("critical_path_ns").asDouble()).isCloseTo(time, within(1e-6));
  }

  @Test
  void aPeriodThatCannotBeMetIsWarnedOfAtTheSlowestOperation() throws IOException {
    assertThat(compile("--period 3").succeeded().err())
        .containsPattern("kernel.c:3:\\d+: warning: .* cannot meet the period of 3 ns")
        .containsPattern("kernel.c:3:\\d+: note: ends in '\\S*product_mul");
  }

  @Test
  void asAnErrorTheWarningLeavesNoVerilog() throws IOException {
    assertThat(compile("--period 3 -Werror").exitCode()).isEqualTo(1);
    assertThat(folder.resolve("out.v")).doesNotExist();
  }

  @Test
  void aLatencyThatIsTooShortIsWarnedOfOnce() throws IOException {
    Run run = compile("--latency mul=0").succeeded();

    assertThat(run.err()).containsOnlyOnce("warning:").contains("--latency mul=0");
    assertThat(run.json().get("meets_period").asBoolean()).isFalse();
  }

  @Test
  void eachClockOfASystemIsHeldToItsOwnPeriod() throws IOException {
    Files.writeString(folder.resolve("same.c"), "char same(char x) { return x; }");
    Path system =
        Files.writeString(
            folder.resolve("pair.lid"),
            """
            lid 1
            block Same = c "same.c" same;
            system Pair {
              clock slow period 100;
              clock fast period 2;
              in x: 8 signed on slow;
              out y: 8 signed on fast;
              same: Same on slow;
              x -> same.x;
              same.result -> y;
            }
            """);
    Run run = compile(system, "--target ice40").succeeded();

    assertThat(run.err())
        .containsOnlyOnce("warning:")
        .containsPattern("pair.lid:10:\\d+: warning: the critical path of clk_fast .* of 2 ns");
    assertThat(run.json().get("clocks").findValuesAsText("meets_period"))
        .containsExactly("true", "false");
  }

  @ParameterizedTest
  @ValueSource(strings = {"xc7", "ice40 --period 15", "ice40 --period 25"})
  void placementKeepsToTheModelThatJudgesIt(String target) {
    for (String name : List.of("edit_distance", "fir", "histogram", "insertion_sort", "sieve")) {
      compile(Run.example(name), "-Werror --target " + target).succeeded();
    }
  }
}
