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

/** Interleaving, distribution, interchange and unroll-and-jam, through the command line. */
class NestsTest {
  private static final String LATENCIES = "--latency fadd=6,fmul=2,mul=4";

  private static final String ROWS =
      """
      for (int i = 0; i < n; i++) {
        PRAGMA
        float s = y[i];
        for (int j = 0; j < m; j++) s += a[i][j] * x[j];
        y[i] = s;
      }
      """;

  private static final String UNEVEN =
      """
      for (int i = 0; i < n; i++) {
        PRAGMA
        float s = 1;
        int j = 0;
        for (; j < length[i] && s < 4000; j++) s = s * 1.25f + a[i][j];
        y[i] = s;
        total += j;
      }
      """;

  private static final String PASSING =
      """
      for (int i = 0; i < n; i++) {
        PRAGMA
        float s = 0;
        for (int j = 0; j < m; j++) {
          x[j] += a[i][j];
          s += a[i][j] * x[j];
        }
        y[i] = s;
      }
      """;

  private static final String TWO_LOOPS =
      """
      for (int i = 0; i < n; i++) {
        PRAGMA
        float s = 0;
        for (int j = 0; j < m; j++) s += a[i][j] * x[j];
        for (int j = 0; j < m; j++) y[j] += a[i][j] * s;
        total = total * 3 + (s > 9);
      }
      """;

  private static final String COLUMNS =
      """
      for (int j = 0; j < 32; j++) {
        PRAGMA
        for (int i = 1; i < 16; i++) a[2 * i][j] = a[2 * i - 2][j] * 0.5f + a[2 * i][j];
      }
      """;

  private static final String PRODUCT =
      """
      for (int i = 0; i < n; i++) {
        PRAGMA
        for (int j = 0; j < m; j++) {
          int s = 0;
          for (int k = 0; k < 12; k++) s += p[i][k] * q[k][j];
          r[i][j] = s;
        }
      }
      """;

  private static final String WHOLE = "call(32, 32);";

  /** Trips of 0 and 1, fewer than the lanes, and not divisible by them. */
  private static final String EDGES =
      "call(0, 5); call(5, 0); call(1, 1); call(2, 13); call(13, 1); call(19, 7);";

  @TempDir Path folder;

  @Test
  void rowsOfDotProductsTakeLittleMoreThanOneCycleAnItem() throws IOException {
    assertThat(cycles(ROWS, "")).isLessThan(1024 * 12 / 10);
    assertThat(cycles(constant(ROWS), "")).isLessThan(1024 + 40);
    assertThat(cycles(ROWS, "interleave off")).isGreaterThan(2 * 1024);
    assertThat(messages(constant(ROWS), ""))
        .contains("8 iterations of this loop take turns in the loop at line 7");
  }

  @Test
  void aPointerMayRunOnFromRowToRow() throws IOException {
    String nest =
        "float *w = a[0]; while (n--) { float s = 0, *v = x; for (unsigned c = m; c--;) s += *w++ * *v++; *y++ = s; }";
    assertThat(cycles(nest, "")).isLessThan(1024 * 12 / 10);
    Run.of("sim --check-chain", program(nest, "", EDGES)).succeeded();
  }

  @Test
  void lanesThatEndEarlyTakeTheNextRow() throws IOException {
    assertThat(cycles(UNEVEN, "")).isLessThan(cycles(UNEVEN, "interleave off") / 3);
  }

  @Test
  void rowsThatPassWordsOnAreStaggered() throws IOException {
    assertThat(cycles(constant(PASSING), "")).isLessThan(1024 * 3 / 2);
    assertThat(messages(PASSING, "")).contains("each stays a step behind");
  }

  @Test
  void loopWithTwoInnerLoopsIsCutFirst() throws IOException {
    assertThat(cycles(constant(TWO_LOOPS), "")).isLessThan(2 * 1024 + 100);
    assertThat(messages(TWO_LOOPS, "")).contains("cut in two", "take turns");
    assertThat(messages(TWO_LOOPS, "interleave off")).doesNotContain("cut in two");
  }

  @Test
  void longLoopIsCutInStrips() throws IOException {
    Run.of(
            "sim --check-chain",
            program(
                TWO_LOOPS.replace("a[i]", "a[i & 31]"),
                "",
                "call(128, 2); call(129, 1); call(300, 2);"))
        .succeeded();
  }

  @Test
  void rowsThatRunIntoEachOtherKeepTheirOrder() throws IOException {
    String nest =
        "for (int i = 0; i < n; i++) { float s = 0; for (int j = 0; j < m; j++) s = a[i][j] += s * 0.5f; x[i] = s; }";
    assertThat(cycles(nest, "")).isLessThan(1024 * 3 / 2);
    Run.of("sim --check-chain", program(nest, "", "call(3, 32); call(3, 33); call(4, 70);"))
        .succeeded();
  }

  @Test
  void interchangeMovesTheRecurrenceOutward() throws IOException {
    assertThat(messages(COLUMNS, "interchange"))
        .contains("changes places with the loop at line 6")
        .doesNotContain("take turns");
    assertThat(cycles(COLUMNS, "interchange")).isLessThan(2 * 480 + 40);
    assertThat(messages(COLUMNS, "interchange off")).doesNotContain("changes places");
    String running =
        "for (int j = 0; j < 32; j++) for (int i = 1; i < 32; i++) a[i][j] = a[i - 1][j] * 0.5f + x[i];";
    assertThat(messages(running, "")).contains("changes places");
    assertThat(cycles(running, "")).isLessThan(1024);
  }

  @Test
  void jammedProductTakesTwoItemsACycle() throws IOException {
    assertThat(cycles(constant(PRODUCT), "")).isLessThan(12 * 1024 / 2 + 40);
    assertThat(cycles(constant(PRODUCT), "jam off")).isGreaterThan(12 * 1024);
    assertThat(messages(constant(PRODUCT), ""))
        .contains(
            "2 iterations of this loop and 2 iterations of the loop at line 6 run side by side");
  }

  @Test
  void jammedFilterSharesItsWindow() throws IOException {
    String filter =
        "for (int i = 0; i < 16; i++) { int s = 0; for (int k = 0; k < 100; k++) s += ((int *) p)[k] * ((int *) q)[i + k]; length[i] = s; }";
    assertThat(cycles(filter, "")).isLessThan(1600 * 2 / 3);
  }

  @Test
  void interchangeKeepsAWordInARegisterAndATotalRight() throws IOException {
    String rows =
        "for (int i = 1; i < 32; i++) for (int j = 0; j < 32; j++) { p[i][j] -= p[0][j]; total += j; }";
    assertThat(messages(rows, "")).contains("changes places");
    assertThat(cycles(rows, "")).isLessThan(1100);
  }

  @Test
  void nestWithoutRecurrenceOrSharedReadsIsLeftAlone() throws IOException {
    String sums =
        "for (int i = 0; i < 32; i++) { PRAGMA int s = 0; for (int j = 0; j < 32; j++) s += p[i][j]; length[i] = s; }"
            .replace("PRAGMA", "\nPRAGMA\n");
    assertThat(messages(sums, "")).doesNotContain("take turns", "side by side", "changes places");
    assertThat(messages(sums, "interleave factor=3"))
        .contains("3 iterations of this loop take turns");
    assertThat(messages(sums, "jam factor=3"))
        .contains("3 iterations of this loop run side by side");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          interleave  | y[i + 1] = y[i + 1] * 2 + y[j]        | may depend on each other through 'y'
          interleave  | total = total * 5 + p[i][j]           | needs a result of the inner loop before it
          interleave  | *(volatile float *) x = a[i][j]       | volatile access
          interchange | a[i + 1][j] = a[i][j + 1] + 1         | may reverse a dependence through 'a'
          jam         | a[i + 1][j] = a[i][j + 1] + 1         | may depend on each other through 'a'
          jam         | if (p[i][j]++ > 3) break              | differ from one iteration to the next
          """)
  void forcingNeverBreaksADependence(String mechanism, String statement, String reason)
      throws IOException {
    String nest =
        "for (int i = 0; i < 20; i++) {\nPRAGMA\nfor (int j = 0; j < 20; j++) "
            + statement
            + ";\n}";
    Run run = Run.of("sim", program(nest, mechanism, WHOLE)).succeeded();
    assertThat(run.err()).contains("pragma '" + mechanism + "' has no effect", reason);
  }

  static Stream<Arguments> hostile() {
    String collide =
        ROWS.replace("y[i] = s", "x[32 + length[i] % (1 + n % 4 * 5)] += s").replace("* x[j]", "");
    return Stream.of(
        Arguments.of(ROWS, ""),
        Arguments.of(ROWS, "interleave factor=2"),
        Arguments.of(ROWS, "jam factor=3"),
        Arguments.of(UNEVEN, ""),
        Arguments.of(PASSING, ""),
        Arguments.of(PASSING.replace("< m", "< 9"), "jam"),
        Arguments.of(TWO_LOOPS, ""),
        Arguments.of(PRODUCT, ""),
        Arguments.of(collide, "interleave"));
  }

  @ParameterizedTest
  @MethodSource("hostile")
  void anyTripsAndStallsKeepTheResults(String nest, String pragma) throws IOException {
    Run run =
        Run.of("sim --check-chain --stall 0.2 --jitter 5", program(nest, pragma, EDGES))
            .succeeded();
    assertThat(run.err()).doesNotContain("has no effect");
  }

  @Test
  void undefinedWordsOfTheQueuesNeverReachAResultInIcarus() throws IOException {
    Run.of("cosim --simulator icarus", program(UNEVEN, "", "call(2, 0); call(9, 0);")).succeeded();
  }

  private static String constant(String nest) {
    return nest.replace("< n", "< 32").replace("< m", "< 32");
  }

  private long cycles(String nest, String pragma) throws IOException {
    return Run.of("sim --json -", LATENCIES, program(nest, pragma, WHOLE))
        .succeeded()
        .json()
        .get("cycles")
        .asLong();
  }

  private String messages(String nest, String pragma) throws IOException {
    return Run.of(
            "compile", LATENCIES, program(nest, pragma, WHOLE), "-o", folder.resolve("nest.v"))
        .succeeded()
        .err();
  }

  /** The nest starts at line 4. */
  private Path program(String nest, String pragma, String calls) throws IOException {
    return Files.writeString(
        folder.resolve("nest.c"),
        """
        int nest(int n, int m, float a[32][32], float x[64], float y[32], int length[32],
                 int p[32][32], int q[32][32], int r[32][32]) {
          int total = 0;
        NEST
          return total;
        }
        float a[32][32], x[64], y[32];
        int length[32], p[32][32], q[32][32], r[32][32];
        #define call(n, m) nest(n, m, a, x, y, length, p, q, r)
        int main(void) {
          for (int i = 0; i < 32; i++) {
            x[i] = i * 0.37f - 4;
            length[i] = i * 13 % 33;
            for (int j = 0; j < 32; j++) {
              p[i][j] = i * j % 7 - 2;
              q[i][j] = (i + 3 * j) % 11;
              a[i][j] = p[i][j] * 0.61f + j * 0.013f;
            }
          }
          CALLS
          return 0;
        }
        """
            .replace(
                "NEST", nest.replace("PRAGMA", pragma.isEmpty() ? "" : "#pragma lidc " + pragma))
            .replace("CALLS", calls));
  }
}
