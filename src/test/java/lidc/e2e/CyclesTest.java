package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cycle counts are exact, so these tests pin what users are promised. */
class CyclesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "examples/dot_product.c, 1015",
    "examples/matrix_vector.c, 10150",
    "src/test/cases/circuits/independent_loops.c, 1030"
  })
  void loopsRunAtFullRate(String file, long mostCycles) throws IOException {
    assertThat(
            Run.of("sim --json -", Run.ROOT.resolve(file))
                .succeeded()
                .json()
                .get("cycles")
                .asLong())
        .isBetween(1000L, mostCycles);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "s += a[i] * b[i];                  | 1 | none",
        "b[i] = a[i] / (s + 3);             | 1 | none",
        "s = s * a[i] + 1;                  | 3 | recurrence",
        "s += a[i] + a[2 * i] + a[3 * i];   | 3 | memory port",
        "b[i] = s; b[i + 500] = i;          | 2 | memory port",
        "b[a[i] & 7] += 1; | 1 | none",
        "_Pragma(\"lidc queue off\") b[a[i] & 7] += 1; | 2 | memory order",
        "_Pragma(\"lidc queue off\") _Pragma(\"lidc static off\") b[a[i] & 7] += 1; | 3 | memory order",
        "if (a[i] * a[i] == 77) break; s++; | 1 | none",
        "_Pragma(\"lidc speculate off\") if (a[i] * a[i] == 77) break; s++; | 4 | exit test"
      })
  void theReportedIntervalIsTheSimulatedOne(String body, long interval, String limit)
      throws IOException {
    Path source = kernel(body);
    JsonNode loop =
        Run.of("compile --json - -o", folder.resolve("k.v"), source)
            .succeeded()
            .json()
            .get("loops")
            .get(0);
    assertThat(loop.get("line").asInt()).isEqualTo(2);
    assertThat(loop.get("ii").asText()).isEqualTo(Long.toString(interval));
    assertThat(loop.get("accuracy").asText()).isEqualTo("exact");
    assertThat(loop.get("limited_by").asText()).isEqualTo(limit);
    assertThat(cycles(source, 300) - cycles(source, 200)).isEqualTo(100 * interval);
  }

  @Test
  void aSlowArmCostsNothingWhileItIsNotTaken() throws IOException {
    Path source = kernel("if (a[i] > 0) s = b[i] / s;");
    assertThat(cycles(source, 300) - cycles(source, 200)).isEqualTo(100);
  }

  @Test
  void aSumOverANestLosesNoCycleBetweenRows() throws IOException {
    Path source =
        kernel("for (int j = 0; j < 4; j++) { _Pragma(\"HLS unroll off\") s += a[i + j] * b[j]; }");
    assertThat(cycles(source, 300) - cycles(source, 200)).isEqualTo(400);
  }

  @Test
  void aWideSumThatStartsAtZeroRunsAtFullRate() throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("k.c"),
            "long k(int a[512], int n, int s) { long sum = 0; while (n--) sum += (long)a[n] * s; return sum; }");
    assertThat(cycles(source, 300) - cycles(source, 200)).isEqualTo(100);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "for (unsigned long i = 1; i + 1 < n; i++) b[i] = a[i - 1] + a[i] + a[i + 1];",
        "while (n-- && *a * *b++ != 77) a++, s++;",
        "for (unsigned long i = s; i != n; i++) b[i] = i >> 1;"
      })
  void aWideCounterRunsAtFullRateFromAnyStart(String loop) throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("k.c"),
            "int k(int a[512], int b[512], unsigned long n, int s) { " + loop + " return s; }");
    assertThat(cycles(source, 300) - cycles(source, 200)).isEqualTo(100);
  }

  @Test
  void aLoopThatOnlyCountsTakesNoTime() throws IOException {
    Path source = kernel("s += 3;");
    assertThat(cycles(source, 300)).isEqualTo(cycles(source, 1));
  }

  @Test
  void loopsThatShareAWritePortClaimNoExactInterval() throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("k.c"),
            """
            void k(float a[256], float b[128], float c[128]) {
              for (int i = 0; i < 100; i++) a[i] = b[i] * b[i];
              for (int i = 0; i < 80; i++) a[i + 128] = c[i] * c[i];
            }
            """);
    JsonNode report = Run.of("analyze --json -", Run.ELASTIC, source).succeeded().json();
    assertThat(report.get("loops").findValuesAsText("accuracy"))
        .containsExactly("lower bound", "lower bound");
    // A static loop cannot wait, so it has the port before the other one.
    JsonNode loops = Run.of("analyze --json -", source).succeeded().json().get("loops");
    assertThat(loops.findValuesAsText("control")).containsExactly("elastic", "static");
    assertThat(loops.findValuesAsText("accuracy")).containsExactly("lower bound", "exact");
  }

  @Test
  void aPortWhoseReadsMayBeSkippedIsNotGivenAsTheInterval() throws IOException {
    Path source = kernel("if (b[i] > 0) s += a[a[i] & 7]; s ^= a[3 * i];");
    assertThat(Run.of("compile -o /dev/null", source).succeeded().err())
        .contains("every 3 cycles or sooner");
  }

  @Test
  void aLongerMemoryLatencyCostsNoRate() throws IOException {
    Path source = kernel("s += a[i] * b[i];");
    assertThat(cycles(source, 300, "--memory-latency 9") - cycles(source, 300)).isEqualTo(8);
  }

  @ParameterizedTest
  @MethodSource({"lidc.e2e.ProgramsTest#examples", "lidc.e2e.ProgramsTest#cases"})
  void noPathIsLongerThanThePeriod(Path program) throws IOException {
    for (double period : new double[] {5, 8}) {
      JsonNode report =
          Run.of("compile --json - --period " + period, "-o", folder.resolve("k.v"), program)
              .succeeded()
              .json();
      // A function that only prints has no more than a gate between two flags.
      assertThat(report.get("critical_path_ns").asDouble()).isBetween(0.5, period);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "for (int i = 0; i < n; i++) y[bin[i]] += x[i];",
        "int i = 0; while (i < n && bin[i] * a[i] < 1 << 30) i++; a[0] = i;",
        "for (int i = 0; i < 40; i++) { float s = 0; for (int j = 0; j < 25; j++) s += x[25 * i + j] * bin[j]; y[i] = s; }",
        "for (int i = 0; i < n; i++) a[i] = bin[i] + 2 * bin[i + 1] + bin[i + 2];"
      })
  void aHistogramASearchDotProductsAndAStencilTakeACycleAnItem(String body) throws IOException {
    String program =
        """
        #include <stdlib.h>
        void k(int n, int bin[1024], int a[1024], float x[1024], float y[1024]) { %s }
        int main(void) {
          static int bin[1024], a[1024];
          static float x[1024], y[1024];
          for (int i = 0; i < 1024; i++) bin[i] = rand() %% 1000, x[i] = a[i] = i;
          k(1000, bin, a, x, y);
        }
        """;
    Run run =
        Run.of("sim --json -", Files.writeString(folder.resolve("k.c"), program.formatted(body)));
    assertThat(run.succeeded().json().get("cycles").asLong()).isBetween(1000L, 1200L);
  }

  private Path kernel(String body) throws IOException {
    String text =
        "int k(const int a[1024], int b[1024], int n, int s) {\n  for (int i = 0; i < n; i++) {\n"
            + body
            + "\n  }\n  return s;\n}\n";
    return Files.writeString(folder.resolve("k.c"), text);
  }

  private static long cycles(Path source, int n, String... options) throws IOException {
    return Run.of("sim --json - --arg s=1 --arg n=" + n, String.join(" ", options), source)
        .succeeded()
        .json()
        .get("cycles")
        .asLong();
  }
}
