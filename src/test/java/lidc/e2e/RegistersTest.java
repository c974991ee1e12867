package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Words that stay in registers, in buffers and in banks. Each run checks its results against the C
 * source.
 */
class RegistersTest {
  private static final String HOSTILE = "--check-chain --stall 0.3 --jitter 5";
  private static final String FIVE_POINTS =
      "for (int y = 0; y < 8; y++) for (int x = 1; x < n / 8; x++) { int c = y * 40 + 40 + x; b[c] = a[c - 40] + a[c - 1] + a[c] + a[c + 1] + a[c + 40]; }";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "promote | stays in a register through | 330 | for (int i = 0; i < n; i++) b[n] += a[i];",
        "promote | stays in a register through | 330 | for (int i = 0; i < n; i++) if (a[i] > 999) b[7] ^= i;",
        "promote | compare their indices       | 330 | for (int i = 0; i < n; i++) a[n / 2 + 3] -= a[i] * b[i];",
        "promote | in the next iteration       | 330 | for (int i = 2; i < n; i++) a[i] = a[i - 1] ^ (a[i - 2] + 1);",
        "promote | in the next iteration       | 330 | for (int i = 0; i < n; i++) if (a[i] > a[i + 1]) { int t = a[i]; a[i] = a[i + 1]; a[i + 1] = t; }",
        "reuse   | a window of 3 words         | 330 | for (int i = 1; i < n; i++) b[i] = a[i - 1] + a[i] * a[i + 1];",
        "reuse   | a window of 3 words         | 330 | for (int *p = a + n; p > a; p--) *b++ = p[0] - p[2];",
        "reuse   | from 20 iterations before   | 370 | for (int i = 0; i < n; i++) b[i] = a[i] + a[i + 20];",
        "reuse   | from the loop's run before  | 460 | " + FIVE_POINTS,
        "reuse   | from the loop's run before  | 420 | int w = n / 10; for (int y = 1; y < 10; y++) for (int x = 0; x < w; x++) b[y * w + x] = a[(y - 1) * w + x] + a[y * w + x] + a[(y + 1) * w + x];",
        "bank    | split into 2 banks          | 630 | int t[300]; for (int i = 0; i < 300; i++) t[i] = a[i]; for (int i = 0; i < 300; i++) b[i] = t[i / 2 * 2] * t[i / 2 * 2 + 1];",
        "bank    | split into registers        | 330 | int h[3] = {b[0], b[1], b[2]}; for (int i = 0; i < n; i++) b[i] = h[a[i] & 1] * h[(a[i] >> 1 & 1) + 1];"
      })
  void eachRewriteSavesCyclesSaysSoAndCanBeForbidden(
      String pragma, String remark, long mostCycles, String body) throws IOException {
    Run with = Run.of("sim --json -", program("", body, "300")).succeeded();
    // A queue would do a promoted word's job, in more hardware.
    Path forbidden = program("#pragma lidc " + pragma + " off", body, "300");
    Run without = Run.of("sim --json - --skip-pass build-queues", forbidden).succeeded();
    assertThat(with.err()).contains(remark);
    assertThat(without.err()).doesNotContain(remark);
    assertThat(cycles(with)).isLessThanOrEqualTo(mostCycles).isLessThan(cycles(without));
    Run.of("sim", HOSTILE, program("", body, "0, 1, 2, 9, 3, 23, 310")).succeeded();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "for (int i = 0; i < n; i++) { b[5] += a[i]; b[a[i] & 7] ^= i; }",
        "for (int i = 0; i < n; i++) ((volatile int *)b)[5] += a[i];",
        "for (int i = 1; i < n; i++) { b[i] = a[i - 1] + a[i + 1]; a[b[i] & 63] = i; }",
        "for (int y = 0; y < 9; y++) for (int x = 0; x < 20; x++) a[b[x] & 63] = a[x] + a[y * 20 + x + 40];"
      })
  void aWordThatSomethingElseMayWriteStaysInMemory(String body) throws IOException {
    Run run =
        Run.of("sim --check-chain", program("#pragma lidc promote\n#pragma lidc reuse", body, "40"))
            .succeeded();
    assertThat(run.err())
        .contains("pragma 'promote' has no effect", "pragma 'reuse' has no effect");
  }

  @Test
  void aWindowThatSavesNothingIsBuiltOnlyIfForced() throws IOException {
    String body = "int s = 1; for (int i = 0; i < n; i++) s = s * a[i] + a[i + 1]; b[0] = s;";
    assertThat(Run.of("sim", program("", body, "20")).succeeded().err()).doesNotContain("window");
    assertThat(Run.of("sim", program("#pragma lidc reuse", body, "20")).succeeded().err())
        .contains("a window of 2 words");
  }

  @Test
  void rowsMayBeSkippedOrOfAnyLength() throws IOException {
    String body =
        "for (int y = 0; y < 9; y++) if (y != 4) for (int x = 0; x < n + y % 3; x++) b[y * 30 + x] = a[y * 30 + x + 1] - a[y * 30 + x + 30] * a[y * 30 + x + 61];";
    Run run =
        Run.of(
                "sim",
                HOSTILE,
                program("#pragma lidc reuse depth=16", body, "0, 1, 13, 15, 16, 17, 40"))
            .succeeded();
    assertThat(run.err()).contains("a buffer of 16 words");
  }

  @Test
  void rowsThatDoNotLieAsGuessedComeFromTheArray() throws IOException {
    String body =
        "for (int y = 0; y < 9; y++) { int w = y > 4 ? n : 20; for (int x = 0; x < 20; x++) b[y * 20 + x] = a[y * w + x] - a[(y + 1) * w + x]; }";
    assertThat(Run.of("sim", HOSTILE, program("", body, "0, 7, 20, 33")).succeeded().err())
        .contains("run before");
  }

  @Test
  void storesPastLoopsAreForwardedAndOnlyTheLastIsMade() throws IOException {
    String body =
        "b[n] = 1; for (int i = 0; i < n; i++) b[n] += a[i]; for (int i = 0; i < a[0]; i++) b[n] ^= i;";
    String kernel =
        Run.of("compile --stop-after bank-arrays", program("", body, "1")).succeeded().out();
    assertThat(kernel).containsOnlyOnce("write $b").doesNotContain("read i32 $b");
  }

  @Test
  void aStoreThatTheProgramSkipsNeverReachesThePort() throws IOException {
    Path waves = folder.resolve("k.vcd");
    String body = "for (int i = 0; i < n; i++) if (a[i] < 0) b[3] += i;";
    assertThat(Run.of("sim --vcd", waves, program("", body, "20")).succeeded().err())
        .contains("stays in a register");
    List<String> lines = Files.readAllLines(waves);
    String enable =
        lines.stream()
            .filter(line -> line.contains(" b_wen "))
            .findFirst()
            .orElseThrow()
            .trim()
            .split(" ", -1)[3];
    assertThat(lines).contains("0" + enable).doesNotContain("1" + enable);
  }

  @Test
  void sobelReadsEachPixelAboutOnce() throws IOException {
    Run run = Run.of("cosim --simulator icarus --json -", Run.example("sobel")).succeeded();
    assertThat(cycles(run)).isBetween(14L * 32, 14L * 32 * 11 / 10);
  }

  @ParameterizedTest
  @CsvSource({"cyclic factor=2 dim=0, 4, 4", "type=block factor=2, 2, 5", "complete dim=2, 6, 3"})
  void aPartitionedPortIsTheSameAtEveryLevel(String options, int banks, int addressBits)
      throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("k.c"),
            """
        int k(short m[5][6], int n) {
          static int t[5][6] = {{1, 2}, {3}, {4, 5, 6, 7, 8, 9}};
        #pragma HLS array_partition variable=m OPTIONS
        #pragma HLS array_partition variable=t OPTIONS
          for (int i = 0; i < n; i++)
            for (int j = 0; j < 6; j += 2) {
              t[i][j] += m[i][j + 1] + t[4 - i][5 - j];
              m[m[i][j] & 3][j] = t[i][j];
            }
          return t[n / 2][n];
        }
        int main(void) {
          short m[5][6];
          for (int i = 0; i < 30; i++) m[i / 6][i % 6] = i * 37;
          k(m, 5), k(m, 0), k(m, 4);
          return 0;
        }
        """
                .replace("OPTIONS", options));
    for (String level : List.of("-O0", "-O2")) {
      Run.of("sim --check-chain", level, source).succeeded();
      Run.of("compile", level, "-o", folder.resolve("k.v"), source).succeeded();
      assertThat(Files.readString(folder.resolve("k.v")))
          .containsPattern("\\[" + (addressBits - 1) + ":0\\] +m_" + (banks - 1) + "_raddr")
          .doesNotContain("m_" + banks + "_raddr", " m_raddr");
    }
  }

  @Test
  void banksOfAPortAreReadSideBySide() throws IOException {
    Path source =
        program(
            "#pragma HLS array_partition variable=a cyclic factor=4",
            "for (int i = 0; i < n; i++) b[i] = a[4 * i] + a[4 * i + 1] + a[4 * i + 2] + a[4 * i + 3];",
            "100");
    assertThat(cycles(Run.of("cosim --simulator icarus --json -", source).succeeded()))
        .isLessThan(115);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "variable=a cyclic                | 1 | needs 'factor=N'",
        "variable=a type=round factor=2   | 1 | must be complete, cyclic or block",
        "variable=a block factor=2 dim=2  | 1 | 'dim' must be from 1 to 1",
        "variable=a complete              | 1 | 400 banks, and 256 is the most",
        "variable=n complete              | 0 | must name an array"
      })
  void aWrongPartitionIsExplainedAtItsLine(String options, int exitCode, String message)
      throws IOException {
    Run run =
        Run.of(
            "compile -o",
            folder.resolve("k.v"),
            program("#pragma HLS array_partition " + options, "b[0] = a[n];", "1"));
    assertThat(run.exitCode()).isEqualTo(exitCode);
    assertThat(run.err()).contains("k.c:2:", message);
  }

  private static long cycles(Run run) throws IOException {
    return run.json().get("cycles").asLong();
  }

  /** The test bench makes one call, with new data, for each of {@code lengths}. */
  private Path program(String pragmas, String body, String lengths) throws IOException {
    return Files.writeString(
        folder.resolve("k.c"),
        "void k(int a[400], int b[400], int n) {\n"
            + pragmas
            + "\n"
            + body
            + "\n}\n"
            + """
        int main(void) {
          int a[400], b[400], lengths[] = {LENGTHS};
          unsigned seed = 1;
          for (unsigned call = 0; call < sizeof lengths / sizeof *lengths; call++) {
            for (int i = 0; i < 400; i++) {
              seed = seed * 1103515245 + 12345;
              a[i] = seed >> 20;
              b[i] = seed >> 9 & 255;
            }
            k(a, b, lengths[call]);
          }
          return 0;
        }
        """
                .replace("LENGTHS", lengths));
  }
}
