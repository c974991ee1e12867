package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Dependence verdicts, credits, claims and load-store queues, through the command line. */
class MemoryOrderTest {
  private static final String LATENCIES = "--latency fadd=6,fmul=2,mul=4,fcmp=0";
  private static final String HOSTILE = "--check-chain --stall 0.3 --jitter 5";
  private static final String QUEUE = "so a queue holds the writes";

  private static final String HISTOGRAM =
      "for (int i = 0; i < n; i++) {\nPRAGMA\nf[p[i]] += g[i]; }";
  private static final String SHIFTED =
      "for (int i = 0; i < n; i++) {\nPRAGMA\nf[i + m] = f[i] + 0.5f; }";

  private static final String NO_COLLISIONS = "i";
  private static final String ALL_COLLISIONS = "7";
  private static final String SOME_COLLISIONS = "rand() % 11";

  @TempDir Path folder;

  /** A kernel with the given body; {@code p} and {@code q} hold indices of the given pattern. */
  private Path program(String body, String pragma, String indices, String calls)
      throws IOException {
    return Files.writeString(
        folder.resolve("kernel.c"),
        """
        #include <stdlib.h>
        int kernel(float f[2048], float g[1024], int a[1024], int p[1024], int q[1024], int n, int m) {
          int total = 0;
          %s
          return total;
        }
        float f[2048], g[1024];
        int a[1024], p[1024], q[1024];
        #define call(n, m) kernel(f, g, a, p, q, n, m)
        int main(void) {
          for (int i = 0; i < 1024; i++) {
            f[i] = rand() %% 9 - 2;
            g[i] = rand() %% 50 * 0.3f;
            a[i] = rand() %% 99 - 30;
            p[i] = %s;
            q[i] = 1023 - i < 512 ? 0 : %s;
          }
          %s
          return 0;
        }
        """
            .formatted(
                body.replace("PRAGMA", pragma.isEmpty() ? "" : "#pragma " + pragma),
                indices,
                indices,
                calls));
  }

  private static Run sim(Path program, String options) {
    return Run.of("sim", program, "--json -", LATENCIES, options).succeeded();
  }

  private static long cycles(Path program, String options) throws IOException {
    return sim(program, options).json().get("cycles").asLong();
  }

  @ParameterizedTest
  @CsvSource({"i, 1013", "rand() % 1000, 1037", "7, 7007"})
  void floatHistogramWaitsOnlyForItsCollisions(String bins, long expected) throws IOException {
    Run run = sim(program(HISTOGRAM, "", bins, "call(1000, 0);"), "");
    assertThat(run.err()).contains(QUEUE);
    assertThat(run.json().get("cycles").asLong()).isEqualTo(expected);
  }

  @Test
  void integerHistogramNeverWaits() throws IOException {
    assertThat(
            cycles(
                program(
                    "for (int i = 0; i < n; i++) a[p[i]] += q[i];",
                    "",
                    ALL_COLLISIONS,
                    "call(1000, 0);"),
                Run.ELASTIC))
        .isEqualTo(1007);
  }

  @Test
  void pragmasForbidAndSizeTheQueue() throws IOException {
    Run forbidden = sim(program(HISTOGRAM, "lidc queue off", NO_COLLISIONS, "call(100, 0);"), "");
    assertThat(forbidden.err()).doesNotContain(QUEUE);
    assertThat(forbidden.json().get("cycles").asLong()).isEqualTo(804);
    assertThat(
            sim(program(HISTOGRAM, "lidc queue depth=3", SOME_COLLISIONS, "call(100, 0);"), HOSTILE)
                .err())
        .contains("the last 3 iterations");
  }

  @Test
  void wrongProfileCostsOnlySpeed() throws IOException {
    Path counts = folder.resolve("counts.json");
    sim(program(HISTOGRAM, "", NO_COLLISIONS, "call(100, 0);"), "--profile-save " + counts);
    assertThat(
            cycles(
                program(HISTOGRAM, "", ALL_COLLISIONS, "call(100, 0);"),
                "--check-chain --profile-use " + counts))
        .isEqualTo(707);
  }

  @Test
  void queueWithNothingToServeIsWarnedOf() throws IOException {
    assertThat(
            sim(
                    program(
                        "for (int i = 0; i < n; i++) {\nPRAGMA\nf[i] = g[i]; }",
                        "lidc queue",
                        NO_COLLISIONS,
                        "call(3, 0);"),
                    "")
                .err())
        .contains("pragma 'queue' has no effect");
  }

  static Stream<Arguments> queuedLoops() {
    return Stream.of(
            "f[p[i]] += g[i];",
            "f[p[i]] = f[q[i]] * 0.5f + g[i]; f[q[i]] += 1;",
            "if (g[i] > 7) f[p[i]] += g[i];",
            "if (a[p[i]] < 0 && a[q[i]] < 20) { a[p[i]] = i; a[q[i]] = -i; total++; }",
            "float x = f[p[i]] * 0.75f; if (x > 1) f[q[i]] = x; else if (x < 0) f[p[i] + 1] = 4;",
            "if (q[i] & 1) { a[p[i]] = i * m; total += a[q[i]] * 3; }",
            "a[p[i]] = 5; total += a[q[i]];",
            "a[a[p[i]] & 15] += i;",
            "a[p[i]] = total; total = a[q[i]] * m; if (total == 42) break;")
        .flatMap(
            body ->
                Stream.of(NO_COLLISIONS, ALL_COLLISIONS, SOME_COLLISIONS)
                    .map(indices -> Arguments.of(body, indices)));
  }

  @ParameterizedTest
  @MethodSource("queuedLoops")
  void queueKeepsEveryValue(String body, String indices) throws IOException {
    // The history must outlast runs of 0, 1 and 2 iterations, but no call.
    String nest =
        "for (int k = 0; k < m; k++) for (int i = k; i < k + (n + k) % 13; i++) {\nPRAGMA\n"
            + body
            + "}";
    assertThat(
            sim(
                    program(
                        nest,
                        "lidc queue",
                        indices,
                        "call(5, 15); f[7] = a[7] = 3; call(1, 1); call(0, 2);"),
                    HOSTILE)
                .err())
        .contains(QUEUE);
  }

  @Test
  void queueGivesIcarusNoUnknownBits() throws IOException {
    Path program =
        program(
            "for (int i = 0; i < n; i++) {\nPRAGMA\nif (a[p[i]] < 9) { a[q[i]] += m * i; f[p[i]] += g[i]; } }",
            "lidc queue",
            SOME_COLLISIONS,
            "call(40, 3);");
    assertThat(Run.of("cosim", program, "--simulator icarus", LATENCIES).succeeded().err())
        .contains(QUEUE);
  }

  @ParameterizedTest
  @CsvSource({"0, 111", "1, 804", "2, 405", "5, 168", "8, 111", "600, 111"})
  void invariantDistanceChoosesItsCredits(int distance, long expected) throws IOException {
    Path program = program(SHIFTED, "", NO_COLLISIONS, "call(100, " + distance + ");");
    Run run = sim(program, "");
    assertThat(run.err()).contains("is known when the loop starts");
    assertThat(run.json().get("cycles").asLong()).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "f[20 + i + m] = f[20 + i] + 0.5f;",
        "f[500 - 3 * i - m] = f[500 - 3 * i] + g[i];"
      })
  void everyInvariantDistanceIsKept(String body) throws IOException {
    Path program =
        program(
            "for (int i = 0; i < n; i++) " + body,
            "",
            NO_COLLISIONS,
            "for (int m = -3; m < 28; m++) call(24, m);");
    assertThat(sim(program, HOSTILE).err()).contains("is known when the loop starts");
  }

  @Test
  void trueClaimGivesItsCredits() throws IOException {
    assertThat(
            cycles(
                program(
                    SHIFTED,
                    "HLS dependence variable=f inter true distance=8",
                    NO_COLLISIONS,
                    "call(100, 8);"),
                ""))
        .isEqualTo(110);
  }

  @ParameterizedTest
  @CsvSource({"inter true distance=8, a distance of 8", "inter RAW false, no dependence"})
  void falseClaimFailsTheRun(String claim, String told) throws IOException {
    Run run =
        Run.of(
            "sim",
            program(SHIFTED, "HLS dependence variable=f " + claim, NO_COLLISIONS, "call(100, 7);"));
    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err())
        .contains(
            "kernel.c:5:",
            "claims " + told + " for 'f', but the run has a distance of 7",
            "iteration 0 writes word 7",
            "iteration 7 reads word 7");
  }

  @Test
  void claimCoversTheReadInALoopsTest() throws IOException {
    String loop =
        "for (int i = 0; f[i] > -5 && i < n; i++) {\nPRAGMA\nf[i + m] = i < 30 ? g[i] * g[i] + 1 : -9; }";
    assertThat(
            sim(
                    program(
                        loop,
                        "HLS dependence variable=f inter true distance=3",
                        NO_COLLISIONS,
                        "call(100, 3);"),
                    "--check-chain")
                .json()
                .get("ok")
                .asBoolean())
        .isTrue();
  }

  @Test
  void windowOfCreditsRunsInIcarus() throws IOException {
    assertThat(
            Run.of(
                    "cosim",
                    program(SHIFTED, "", NO_COLLISIONS, "call(30, 3); call(30, 40);"),
                    "--simulator icarus")
                .succeeded()
                .err())
        .contains("is known when the loop starts");
  }

  @Test
  void claimOfAnUnknownArrayIsWarnedOf() throws IOException {
    assertThat(
            sim(
                    program(
                        SHIFTED,
                        "HLS dependence variable=h inter false",
                        NO_COLLISIONS,
                        "call(9, 1);"),
                    "")
                .err())
        .contains("pragma 'dependence' has no effect");
  }

  @Test
  void guardedWriteTwoAheadGetsTwoCredits() throws IOException {
    Path program =
        program(
            "for (int i = 0; i < 100; i++) {\n#pragma lidc reuse off\nPRAGMA\nif (a[i] > 0) a[i + 2] = 2 * a[i] + 1; }",
            "lidc queue off",
            NO_COLLISIONS,
            "call(0, 0);");
    Run run = Run.of("analyze --json -", Run.ELASTIC, program).succeeded();
    assertThat(run.err()).contains("runs ahead on 2 credits");
    assertThat(run.json().at("/loops/0/ii").asText()).isEqualTo("2");
    // A static schedule needs no register in the order token's way round the loop.
    assertThat(cycles(program, "--check-chain")).isBetween(100L, 110L);
  }

  /** The long arm writes 63 ahead and the short one at least 9, so neither holds up the other. */
  @ParameterizedTest
  @CsvSource({"1, 732", "-1, 739", "rand() % 2 * 2 - 1, 751"})
  void distanceAndLatencyArePairedOnEachPath(String sign, long expected) throws IOException {
    Path program =
        Files.writeString(
            folder.resolve("paths.c"),
            """
        #include <stdlib.h>
        void paths(float v[1 << 18]) {
          for (int i = 0; i < 500; i++) {
            float e = v[i];
            if (e > 0) v[i + 63] = (((((e + 1) * e + 2) * e + 3) * e + 4) * e + 5) * e + 6;
            else v[i * i + 9] = e * e;
          }
        }
        float v[1 << 18];
        int main(void) {
          for (int i = 0; i < 600; i++) v[i] = (%s) * 0.001f;
          paths(v);
          return 0;
        }
        """
                .formatted(sign));
    Run run =
        Run.of("sim --json - --latency fadd=10,fmul=4,fcmp=0", Run.ELASTIC, program).succeeded();
    assertThat(run.err()).doesNotContain(QUEUE);
    assertThat(run.json().get("cycles").asLong()).isEqualTo(expected).isLessThan(2 * 500 + 90);
  }
}
