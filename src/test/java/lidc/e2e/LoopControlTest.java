package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Loops without handshakes, shared operators and {@code -Os}. {@code sim} checks every result. */
class LoopControlTest {
  private static final String ELASTIC = "--skip-pass drop-handshakes,make-islands,share-operators";

  /** One item in twenty takes a slow arm on a recurrence. */
  private static final String RARE_SUM =
      """
      float k(float a[400]) {
        float s = 0;
        for (int i = 0; i < 400; i++) {
          PRAGMA
          if (a[i] > 0)
            s = s * a[i] + 1;
        }
        return s;
      }
      int main(void) {
        float a[400];
        for (int i = 0; i < 400; i++)
          a[i] = i % 20 == 0 ? 0.5f : -1;
        k(a);
      }
      """;

  private static final String TWO_LOOPS =
      """
      float k(float a[64], float b[64]) {
        PRAGMA
        float s = 0, t = 1;
        for (int i = 0; i < 64; i++)
          s += a[i];
        for (int i = 0; i < 64; i++)
          t += b[i] - s;
        return t;
      }
      int main(void) {
        float a[64], b[64];
        for (int i = 0; i < 64; i++)
          a[i] = i * 0.5f, b[i] = i * i;
        k(a, b);
        k(b, a);
      }
      """;

  @TempDir Path folder;

  private Path file(String source, String pragma) throws IOException {
    return Files.writeString(folder.resolve("k.c"), source.replace("PRAGMA", pragma));
  }

  private JsonNode compile(Path file, String options) throws IOException {
    return Run.of("compile --json - -o", folder.resolve("k.v"), file, options).succeeded().json();
  }

  private static JsonNode sim(Path file, String options) throws IOException {
    return Run.of("sim --area --json -", file, options).succeeded().json();
  }

  private static long cycles(JsonNode run) {
    return run.get("cycles").asLong();
  }

  private static long luts(JsonNode run) {
    return run.at("/area/luts").asLong();
  }

  /** The second nest is assumed to be so long that any loss in the first would seem small. */
  @Test
  void withoutAProfileALoopInAnArmCostsNothingUnlessItRuns() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("k.c"),
            """
            int k(int n, int a[500], const int wanted[8]) {
              int sum = 0;
              for (int i = 0; i < 8; i++)
                if (wanted[i])
                  for (int j = 0; j < 500; j++) a[j] = i + j;
              for (int x = 0; x < n; x++)
                for (int y = 0; y < n; y++)
                  for (int z = 0; z < n; z++) sum += a[(x ^ y ^ z ^ sum) & 255];
              return sum;
            }
            int main(void) {
              int a[500] = {0}, wanted[8] = {0};
              return k(1, a, wanted);
            }
            """);
    assertThat(Run.of("sim --json -", file).succeeded().json().get("cycles").asLong())
        .isLessThan(100);
  }

  @Test
  void aRegularNestLosesItsHandshakesAndKeepsItsSpeed() throws IOException {
    Path file = Run.example("matrix_vector");
    JsonNode report = compile(file, "");
    assertThat(report.get("loops").findValuesAsText("control")).containsOnly("static");
    assertThat(report.get("buffers")).isEmpty();
    JsonNode scheduled = sim(file, "");
    JsonNode elastic = sim(file, ELASTIC);
    assertThat(cycles(scheduled)).isLessThanOrEqualTo(cycles(elastic) + 2);
    assertThat(3 * luts(scheduled)).isLessThan(luts(elastic));
  }

  @Test
  void aLoopWithALargeLossFactorStaysElastic() throws IOException {
    Path file = file(RARE_SUM, "");
    JsonNode loop = compile(file, "--profile").at("/loops/0");
    assertThat(loop.get("control").asText()).isEqualTo("elastic");
    double dynamic = (double) cycles(sim(file, "--profile"));
    double scheduled = (double) cycles(sim(file(RARE_SUM, "#pragma lidc static"), "--profile"));
    assertThat(loop.get("loss_factor").asDouble() / (scheduled / dynamic - 1)).isBetween(0.9, 1.1);
  }

  @Test
  void aPragmaSetsTheIntervalOfAStaticLoop() throws IOException {
    Path file = file(RARE_SUM, "#pragma lidc static ii=40");
    JsonNode loop = compile(file, "").at("/loops/0");
    assertThat(loop.get("ii").asText()).isEqualTo("40");
    assertThat(loop.get("limited_by").asText()).isEqualTo("pragma");
    assertThat(cycles(sim(file, ""))).isBetween(399L * 40, 401L * 40);
  }

  @Test
  void aLoopThatCannotBeScheduledSaysWhy() throws IOException {
    String source =
        """
        void k(int a[8]) {
          for (int i = 0; i < 8; i++) {
            PRAGMA
            #pragma lidc interleave off
            while (a[i] & 1)
              a[i] = a[i] / 2 + a[i] % 3;
          }
        }
        """;
    assertThat(Run.of("compile -o -", file(source, "#pragma lidc static")).succeeded().err())
        .contains("has no effect: the trips of the loop at line 5 depend on data");
  }

  @Test
  void loopsThatNeverRunTogetherShareAnAdder() throws IOException {
    Path file = file(TWO_LOOPS, "");
    // The adder's first stage has time for the multiplexer, so no recurrence grows.
    String options = "--period 10 --latency fadd=4";
    JsonNode shared = compile(file, options).get("shared_operators");
    assertThat(shared).hasSize(1);
    assertThat(shared.get(0).get("users")).hasSize(3);
    JsonNode one = sim(file, options);
    JsonNode three = sim(file(TWO_LOOPS, "#pragma lidc share off"), options);
    assertThat(luts(one)).isLessThan(luts(three) * 2 / 3);
    assertThat(cycles(one)).isLessThanOrEqualTo(cycles(three) * 102 / 100);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void sharingBetweenElasticLoopsSurvivesAnyTiming(int seed) throws IOException {
    Path file = file(TWO_LOOPS, "#pragma lidc static off\n#pragma lidc share");
    assertThat(compile(file, "--skip-pass make-islands").get("shared_operators")).hasSize(1);
    sim(file, "--skip-pass make-islands --stall 0.5 --jitter " + seed);
  }

  @Test
  void forSizeARareArmCostsTimeOnlyWhenItIsTaken() throws IOException {
    Path file = file(RARE_SUM, "");
    assertThat(compile(file, "-Os --profile").at("/loops/0/control").asText())
        .isEqualTo("sequential");
    JsonNode small = sim(file, "-Os --profile");
    assertThat(luts(small)).isLessThan(luts(sim(file, "--profile")));
    assertThat(cycles(small))
        .isLessThan(cycles(sim(file(RARE_SUM, "#pragma lidc static"), "-Os --profile")));
  }

  @Test
  void aReadNeverMeetsAWriteOfAnotherFieldOfItsElement() throws IOException {
    String source =
        """
        struct wide { long in, out, more; };
        long k(struct wide w[16], int j) {
          long sum = 0;
          for (int i = 0; i < 16; i++) {
            w[i].out = i;
            sum += w[i].in + w[j].more;
          }
          return sum;
        }
        int main(void) {
          struct wide w[16];
          for (int i = 0; i < 16; i++)
            w[i] = (struct wide){i * 3, 0, i * 5};
          for (int j = 0; j < 16; j += 5)
            k(w, j);
        }
        """;
    for (String options : List.of("", "-Os", ELASTIC)) {
      assertThat(sim(file(source, ""), options).get("ok").asBoolean()).isTrue();
    }
  }
}
