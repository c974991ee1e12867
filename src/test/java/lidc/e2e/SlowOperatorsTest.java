package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Slower and smaller operators, where they run seldom. {@code sim} checks every result. */
class SlowOperatorsTest {
  private static final String UNFOLDED = "--skip-pass fold-operators ";

  private static final String UNSHARED = "--skip-pass share-operators ";

  /** A sum of products, which few pixels need. */
  private static final String FEATURES =
      """
      void k(int edge[4096], int out[4096], int p, int q, int r) {
        for (int i = 0; i < 4096; i++) {
          #pragma lidc static off
          int e = edge[i];
          if (e > 220)
            out[i] = (e - p) * (e + q) + (e - q) * (e + r) + (e - r) * (e + p);
        }
      }
      int main(void) {
        static int edge[4096], out[4096];
        for (int i = 0; i < 4096; i++)
          edge[i] = i % EVERY == 0 ? 100000 + i * 77 : i % 200;
        k(edge, out, 123456, -98765, 555555);
      }
      """;

  private static final String QUOTIENTS =
      """
      unsigned k(unsigned a[40], unsigned d) {
        unsigned s = 1000000;
        for (int i = 0; i < 40; i++) {
          PRAGMA
          BODY
        }
        return s;
      }
      int main(void) {
        unsigned a[40];
        for (int i = 0; i < 40; i++)
          a[i] = i * i * 7919 + 3;
        k(a, 0x80000001u);
        k(a, 13);
      }
      """;

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("k.c"), text);
  }

  private Path quotients(String pragma, String body) throws IOException {
    return file(QUOTIENTS.replace("PRAGMA", pragma).replace("BODY", body));
  }

  private static JsonNode sim(Path file, String options) throws IOException {
    return Run.of("sim --area --json -", file, options).succeeded().json();
  }

  private static long figure(JsonNode run, String name) {
    return run.at(name.equals("cycles") ? "/cycles" : "/area/" + name).asLong();
  }

  @Test
  void aProfileGivesARareBranchFewerBlocks() throws IOException {
    Path file = file(FEATURES);
    JsonNode uniform = sim(file, UNFOLDED + UNSHARED + "--profile -DEVERY=50");
    JsonNode guided = sim(file, UNSHARED + "--profile -DEVERY=50");

    assertThat(figure(guided, "dsps")).isLessThanOrEqualTo(3).isLessThan(figure(uniform, "dsps"));
    assertThat(figure(guided, "cycles")).isLessThan(figure(uniform, "cycles") * 101 / 100);
  }

  @Test
  void withoutBlocksItSavesLuts() throws IOException {
    Path file = file(FEATURES);
    String options = UNSHARED + "--target ice40 --profile -DEVERY=50";
    JsonNode uniform = sim(file, UNFOLDED + options);
    JsonNode guided = sim(file, options);

    assertThat(figure(guided, "luts")).isLessThan(figure(uniform, "luts") * 4 / 5);
    assertThat(figure(guided, "cycles")).isLessThan(figure(uniform, "cycles") * 101 / 100);
  }

  @Test
  void aBranchOfWhichNothingIsKnownKeepsItsRate() throws IOException {
    Run run = Run.of("sim --json - -DEVERY=1", file(FEATURES)).succeeded();

    assertThat(run.err()).doesNotContain("is folded");
    assertThat(figure(run.json(), "cycles")).isLessThan(4200);
  }

  @Test
  void aWrongProfileCostsOnlySpeed() throws IOException {
    Path file = file(FEATURES);
    Path profile = folder.resolve("rare.json");
    Run.of("sim -DEVERY=50 --profile-save", profile, file).succeeded();

    Run run =
        Run.of("sim", UNSHARED, "--json - -DEVERY=1 --profile-use", profile, file).succeeded();

    assertThat(run.err()).contains("this mul is folded");
    assertThat(figure(run.json(), "cycles")).isGreaterThan(2 * 4096);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s += a[i] / d;",
        "s = (s + a[i]) % d;",
        "if (a[i] & 4) s = s / d + a[i];",
        "if (a[i] & 4) a[i] = a[i] * d / 3; else s ^= a[i] % d;"
      })
  void aForcedFoldSurvivesStallsAndItsCyclesArePredicted(String body) throws IOException {
    for (String more : new String[] {"", " ii=8\n#pragma lidc static off"}) {
      String pragma = "#pragma lidc fold" + more;
      Path file = quotients(pragma, body);
      assertThat(Run.of("sim --stall 0.3 --jitter 5", file).succeeded().err())
          .contains("is folded");
      assertThat(
              Run.of("analyze --profile --json -", file)
                  .succeeded()
                  .json()
                  .at("/prediction/cycles")
                  .asLong())
          .isEqualTo(figure(sim(file, "--profile"), "cycles"));
    }
  }

  @Test
  void thePragmaSetsTheInterval() throws IOException {
    Path file = quotients("#pragma lidc fold ii=8", "s += a[i] / d;");

    Run run = Run.of("compile --json - -o", folder.resolve("k.v"), file).succeeded();

    assertThat(run.json().at("/loops/0/ii").asText()).isEqualTo("8");
    assertThat(run.err()).contains("k.c:5:15: remark: this udiv is folded: it starts once in 8");
  }

  @Test
  void forSizeADividerMayHalveTheSpeedUnlessItIsForbidden() throws IOException {
    String body = "s ^= a[i] / (d + i); s = s * 5 + s / 3 * s;";
    JsonNode whole = sim(quotients("#pragma lidc fold off", body), "-Os");
    JsonNode folded = sim(quotients("", body), "-Os");

    assertThat(figure(folded, "luts")).isLessThan(figure(whole, "luts") - 300);
    assertThat(figure(folded, "cycles")).isLessThanOrEqualTo(2 * figure(whole, "cycles"));
  }

  @Test
  void aGivenLatencyOutranksThePragma() throws IOException {
    Path file = quotients("#pragma lidc fold", "s += a[i] / d;");

    assertThat(Run.of("sim --latency div=20", file).succeeded().err())
        .contains("pragma 'fold' has no effect: --latency fixes the operator at line 5")
        .doesNotContain("is folded");
  }

  @Test
  void productsOfNarrowNumbersAndSquaresTakeFewerBlocks() throws IOException {
    String program =
        """
        long k(short a, signed char b, int c, unsigned short d) { return %s; }
        int main(void) { k(-32768, -128, -2147483647, 65535); k(32767, -1, 77777777, 2); }
        """;

    assertThat(figure(sim(file(program.formatted("a * b")), ""), "dsps")).isEqualTo(1);
    assertThat(figure(sim(file(program.formatted("(long) a * d")), ""), "dsps")).isEqualTo(1);
    assertThat(figure(sim(file(program.formatted("(long) a * c")), ""), "dsps")).isEqualTo(2);
    assertThat(figure(sim(file(program.formatted("c * c")), ""), "dsps")).isEqualTo(2);
  }
}
