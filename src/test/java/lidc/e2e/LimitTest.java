package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LimitTest {
  static final String COMPLEX_PRODUCT =
      """
      void f(int a, int b, int c, int d, int *re, int *im) {
        *re = a * c - b * d;
        *im = a * d + b * c;
      }
      """;

  @TempDir Path folder;

  @Test
  void aComplexProductHasSixOperationsInTwoSteps() throws IOException {
    JsonNode limit =
        limit(COMPLEX_PRODUCT + "int main(void) { int x, y; f(1, 2, 3, 4, &x, &y); }", "");

    assertThat(limit.get("operations").asLong()).isEqualTo(6);
    assertThat(limit.get("critical_path").asLong()).isEqualTo(2);
    assertThat(limit.get("average_parallelism").asDouble()).isEqualTo(3);
    assertThat(limit.get("profile")).hasToString("[4,2]");
  }

  @Test
  void aRecurrenceCostsItsLatencyAndIsNamedByLine() throws IOException {
    JsonNode limit =
        limit(
            """
            int f(int x, int n) {
              for (int i = 0; i < n; i++)
                x = x * x;
              return x;
            }
            """,
            "--latency mul=5 --arg x=3 --arg n=2000");

    assertThat(limit.get("cycles").asLong()).isEqualTo(5 * 2000 + 1);
    assertThat(limit.get("limited_by").asText()).isEqualTo("dependences");
    assertThat(limit.at("/chain/0/line").asInt()).isEqualTo(3);
    assertThat(limit.at("/chain/0/cycles").asLong()).isEqualTo(5 * 2000);
    assertThat(limit.get("steps_per_bin").asLong()).isGreaterThan(1);
    assertThat(
            StreamSupport.stream(limit.get("profile").spliterator(), false)
                .mapToLong(JsonNode::asLong)
                .sum())
        .isEqualTo(limit.get("operations").asLong());
  }

  /** An adder of 32 bits takes 1.87 ns, and registers 0.35 ns of each period. */
  @ParameterizedTest
  @CsvSource({"4, 600", "5, 300", "12, 100"})
  void operatorsChainWithinAPeriod(int period, long cycles) throws IOException {
    String source =
        "int f(int a, int b) { for (int i = 0; i < 600; i++) { int c = a + b; a = b; b = c; }"
            + " return b; }";

    assertThat(limit(source, "--arg a=1 --arg b=1 --period " + period).get("cycles").asLong())
        .isEqualTo(cycles);
  }

  @Test
  void onlyDistinctWordsMustPassAPort() throws IOException {
    JsonNode limit = limit(Run.example("fir"), "--skip-pass jam-loops");

    assertThat(limit.get("cycles").asLong()).isEqualTo(256 + 15 + 1);
    assertThat(limit.get("access_cycles").asLong()).isEqualTo(256 * 16 + 1);
    assertThat(limit.get("ports"))
        .filteredOn(port -> port.get("sets_limit").asBoolean())
        .extracting(port -> port.get("array").asText() + " " + port.get("direction").asText())
        .containsExactly("input read");
  }

  /** With a stride of 0 each product needs the one before it; with 1 none does. */
  @ParameterizedTest
  @CsvSource({"0, 403", "1, 51"})
  void aReadWaitsOnlyForTheLastWriteToItsAddress(int stride, long cycles) throws IOException {
    String source =
        """
        #include <stdlib.h>
        void f(int a[64], int mask) {
          for (int i = 0; i < 50; i++) a[i & mask] *= a[i & mask];
        }
        int main(int argc, char **argv) { int a[64] = {3}; f(a, -atoi(argv[1])); }
        """;

    assertThat(limit(source, "--latency mul=8 -- " + stride).get("cycles").asLong())
        .isEqualTo(cycles);
  }

  @Test
  void aChaseOfPointersPaysTheMemoryLatencyForEachNewWord() throws IOException {
    String source =
        """
        int f(const unsigned char next[256]) {
          unsigned char at = 0;
          for (int i = 0; i < 100; i++) at = next[at];
          return at;
        }
        int main(void) { unsigned char next[256] = {1, 2, 3, 4, 0}; return f(next); }
        """;

    assertThat(limit(source, "--memory-latency 7").get("cycles").asLong()).isEqualTo(1 + 5 * 7 + 1);
  }

  @Test
  void aConditionIsGuessedButConfirmedBeforeTheEnd() throws IOException {
    String source =
        """
        int f(int x, int d) {
          do x++; while (x / d == 0);
          return x;
        }
        """;

    assertThat(
            limit(source, "--skip-pass speculate --latency div=40 --arg x=0 --arg d=100")
                .get("cycles")
                .asLong())
        .isEqualTo(41);
  }

  @Test
  void aValueThatNothingNeedsCostsNoTime() throws IOException {
    String source = "int f(int x, int d, int c) { int q = x / d; return c ? q : x; }";
    String options = "--latency div=40 --arg x=9 --arg d=2 --arg c=";

    assertThat(limit(source, options + 0).get("cycles").asLong()).isEqualTo(2);
    assertThat(limit(source, options + 1).get("cycles").asLong()).isEqualTo(41);
  }

  @ParameterizedTest
  @CsvSource({
    "binary_search, --memory-latency 3",
    "crc32, --period 20",
    "gcd, -O0",
    "histogram, --period 2",
    "insertion_sort, --period 10",
    "isqrt, --top main",
    "vector_length, -ffast-math"
  })
  void noCircuitBeatsItsLimit(String example, String options) throws IOException {
    JsonNode limit = limit(Run.example(example), options);

    assertThat(limit.get("circuit_cycles"))
        .isEqualTo(Run.of("sim --json -", options, Run.example(example)).json().get("cycles"));
    assertThat(limit.get("access_cycles").asLong())
        .isBetween(limit.get("cycles").asLong(), limit.get("circuit_cycles").asLong());
  }

  @Test
  void theReportGoesToStandardOutputAndTheProgramsTextDoesNot() {
    Run run = Run.of("analyze --limit", Run.example("gcd")).succeeded();

    assertThat(run.out())
        .contains("the limit of 3 calls", "times the limit", "gcd.c:6:28: remark: a chain of")
        .doesNotContain("= 21");
    assertThat(run.err()).contains("gcd(1071, 462) = 21");
  }

  @Test
  void aRunThatFailsHasNoLimit() throws IOException {
    Run run = Run.of("analyze --limit --json - --max-cycles 10", Run.example("gcd"));

    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.json().has("limit")).isFalse();
    assertThat(Run.of("analyze --limit", Run.ROOT.resolve("examples/decimator.xml")).exitCode())
        .isEqualTo(2);
  }

  private JsonNode limit(String source, String options) throws IOException {
    return limit(Files.writeString(folder.resolve("f.c"), source), options);
  }

  private static JsonNode limit(Path program, String options) throws IOException {
    return Run.of("analyze --limit --json -", program, options).succeeded().json().get("limit");
  }
}
