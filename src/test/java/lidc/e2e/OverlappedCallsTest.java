package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class OverlappedCallsTest {
  private static final int CALLS = 200;

  private static final String PROGRAM =
      """
      float k(int x, float y, int a[16]) { BODY }
      int main(void) {
        int a[16] = {3, 1, 4, 1, 5, 9, 2, 6};
        for (int i = 0; i < 200; i++) {
          BETWEEN
          k(i * 7 % 16, i * 0.5f, a);
        }
      }
      """;

  @TempDir Path folder;

  private Path file(String body, String between) throws IOException {
    return Files.writeString(
        folder.resolve("k.c"), PROGRAM.replace("BODY", body).replace("BETWEEN", between));
  }

  private static JsonNode sim(Path file) throws IOException {
    return Run.of("sim --overlap-calls --check-chain --json -", file).succeeded().json();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          return y * y + x / 3;                             | 1
          static int sum = 5; return sum += x;              | 1
          return a[x] * y;                                  | 1
          a[x] = y; return 0;                               | 1
          return a[x] + a[15 - x];                          | 2
          return a[x]++;                                    | 3
          """)
  void callsStartAsOftenAsTheReportSays(String body, long interval) throws IOException {
    Path file = file(body, "");
    JsonNode report =
        Run.of("compile --overlap-calls --json - -o", folder.resolve("k.v"), file)
            .succeeded()
            .json();
    assertThat(report.get("call_ii").asLong()).isEqualTo(interval);
    JsonNode run = sim(file);
    long latency = run.at("/calls/0/cycles").asLong();
    assertThat(run.get("elapsed_cycles").asLong())
        .isCloseTo((CALLS - 1) * interval + latency, within(2L));
  }

  @Test
  void aCallWaitsForThoseBeforeItIfTheBenchChangesAnArray() throws IOException {
    JsonNode run = sim(file("return a[x] * y;", "a[i % 16] = i + 100;"));
    assertThat(run.get("elapsed_cycles")).isEqualTo(run.get("cycles"));
  }

  @ParameterizedTest
  @MethodSource("lidc.e2e.ProgramsTest#cases")
  @Execution(ExecutionMode.CONCURRENT)
  void everyCaseGivesItsOutput(Path program) throws IOException {
    assertThat(Run.of("sim --overlap-calls --stall 0.3 --jitter 7", program).succeeded().out())
        .isEqualTo(Files.readString(Path.of(program.toString().replaceFirst("c$", "out"))));
  }

  @Test
  void icarusAgrees() throws IOException {
    Path file =
        file("static float s; for (int i = 0; i < x; i += 5) a[i] += x; return s += y;", "");
    Run.of("cosim --overlap-calls --stall 0.3", file).succeeded();
  }
}
