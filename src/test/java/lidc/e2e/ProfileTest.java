package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProfileTest {
  private static final Path CASES = Run.ROOT.resolve("src/test/cases");
  private static final Path BURSTS = CASES.resolve("choice/alternating_bursts.c");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "integer/nested_loop_exits", "integer/forty_accesses", "integer/switch_fallthrough",
        "circuits/shared_functions", "circuits/recursion_with_stacks", "circuits/unused_reads",
        "choice/alternating_bursts"
      })
  void theTimedModelGivesTheSimulatorsCyclesAndAccountsForEach(String name) throws IOException {
    for (String options : List.of("--profile", "-O0 --memory-latency 3 --period 4")) {
      JsonNode report =
          Run.of("analyze --limit --json - " + options, CASES.resolve(name + ".c"))
              .succeeded()
              .json();
      JsonNode stalls = report.get("stalls");

      assertThat(stalls.get("accuracy").asText()).as(options).isEqualTo("exact");
      assertThat(stalls.get("cycles").asLong() + stalls.get("busy_cycles").asLong())
          .isEqualTo(report.get("limit").get("circuit_cycles").asLong());
    }
  }

  @Test
  void stallsAreLaidAtTheLineThatCausesThem() throws IOException {
    Path program =
        write(
            """
        float f(const float a[100]) {
          float s = 0;
          for (int i = 0; i < 100; i++)
            s += a[i];
          return s;
        }
        """);
    JsonNode worst =
        Run.of("analyze --limit --json - --arg a=1 --latency fadd=9", program)
            .succeeded()
            .json()
            .at("/stalls/lines/0");

    assertThat(worst.get("line").asInt()).isEqualTo(4);
    assertThat(worst.get("text").asText()).contains("fadd");
    assertThat(worst.get("cycles").asInt()).isBetween(790, 810);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"gcd", "insertion_sort", "sieve", "edit_distance", "matrix_product", "mandelbrot"})
  void countsPredictTheCycles(String name) throws IOException {
    long predicted = analyze(Run.example(name), "--profile").get("predicted_cycles").asLong();

    assertThat(predicted).isCloseTo(cycles(Run.example(name), "--profile"), withinPercentage(5));
  }

  @Test
  void aLongNestIsPredictedFromASampleOfItsIterations() throws IOException {
    Path program =
        write(
            """
        int f(const int a[1000]) {
          int s = 1;
          for (int k = 0; k < 1000; k++)
            for (int j = 0; j < 1000; j++)
              for (int i = 0; i < 1000; i++)
                s = (s * a[i] + j) ^ k;
          return s;
        }
        """);
    JsonNode report = analyze(program, "");

    assertThat(report.get("predicted_cycles").asDouble())
        .isCloseTo(1e9 * report.get("period").asDouble(), withinPercentage(1));
  }

  @Test
  void slackLetsTwoSlowArmsTakeTurns() throws IOException {
    assertThat(cycles(BURSTS, Run.ELASTIC)).isEqualTo(704);
    assertThat(cycles(BURSTS, "--profile " + Run.ELASTIC)).isEqualTo(560);
    Run.of("cosim --profile --jitter 1 --stall 0.4", BURSTS).succeeded();
  }

  @Test
  void aSavedProfileGivesTheSameCircuitInAnotherFolder() throws IOException {
    Path saved = folder.resolve("p.json");
    Path copy = Files.copy(BURSTS, folder.resolve(BURSTS.getFileName()));
    Run first = Run.of("compile -o - --profile-save", saved, BURSTS).succeeded();

    assertThat(Run.of("compile -Werror -o - --profile-use", saved, copy).succeeded().out())
        .isEqualTo(first.out())
        .isNotEqualTo(Run.of("compile -o -", copy).out());
  }

  @Test
  void aProfileOfOtherSourceWarnsAndChangesNoResult() throws IOException {
    Path saved = folder.resolve("p.json");
    Run.of("analyze --profile-save", saved, BURSTS).succeeded();

    assertThat(
            Run.of("sim --profile-use", saved, CASES.resolve("choice/two_phases.c"))
                .succeeded()
                .err())
        .contains("warning: this profile lacks 2 of the 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"format\": 1 | \"format\": 2 | :2: | reads format 1, not 2",
        "\"calls\": 1 | \"calls\": -1 | :4: | a count should stand here",
        "\"total\": 400 | \"total\": 0 | :15: | a 'total' that is no less",
        "\"loops\": [ | \"loops\": | :6: | should stand here"
      })
  void aFaultyProfileIsRejectedAtItsLine(String right, String wrong, String line, String message)
      throws IOException {
    Path saved = folder.resolve("p.json");
    Run.of("analyze --profile-save", saved, BURSTS).succeeded();
    Files.writeString(saved, Files.readString(saved).replace(right, wrong));
    Run run = Run.of("analyze --profile-use", saved, BURSTS);

    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains(saved + line, message);
  }

  @Test
  void aFailingTestBenchGivesNoProfile() throws IOException {
    Path program = write("int f(int x) { return x; }\nint main(void) { return f(4); }\n");
    Run run =
        Run.of(
            "compile --profile-save",
            folder.resolve("p.json"),
            "-o",
            folder.resolve("f.v"),
            program);

    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).contains("'main' returned 4", "in the run for the profile");
    assertThat(folder.toFile().list()).containsExactly("f.c");
  }

  @ParameterizedTest
  @CsvSource({"0, 0.99", "i % 8, 0.92", "i % 32, 0"})
  void collisionsAreCounted(String bin, double share) throws IOException {
    Path program =
        write(
            """
        void f(int count[32], const int bin[100]) {
          for (int i = 0; i < 100; i++)
            count[bin[i]]++;
        }
        int main(void) {
          int count[32] = {0}, bin[100];
          for (int i = 0; i < 100; i++)
            bin[i] = BIN;
          f(count, bin);
        }
        """
                .replace("BIN", bin));

    assertThat(analyze(program, "--profile").at("/collisions/0/share").asDouble()).isEqualTo(share);
  }

  @Test
  void nestedProbabilitiesMultiplyIntoVisits() throws IOException {
    Path program =
        write(
            """
        void f(const int a[4], const int b[4], const int c[4], int out[4], int x[4], int y[4]) {
          if (a[0] > 0) {
        #pragma lidc branch probability=0.52
            x[0] += 1;
            if (!(b[0] > 0)) {
              out[1] = 1;
            } else {
        #pragma lidc branch probability=0.164
              y[0] += 1;
              if (c[0] > 0 && b[1] > 0) {
        #pragma lidc branch probability=0.367
                out[0] += 1;
              }
            }
          }
        }
        """);
    var visits = new HashMap<String, Double>();
    analyze(program, "-Werror")
        .at("/prediction/parts")
        .forEach(part -> visits.put(part.get("name").asText(), part.get("visits").asDouble()));

    assertThat(visits.get("x")).isCloseTo(0.52, within(1e-5));
    assertThat(visits.get("y")).isCloseTo(0.08528, within(1e-5));
    assertThat(visits.get("out")).isCloseTo(0.0313, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({
    "lidc loop probability=0.7, 20",
    "HLS loop_tripcount min=1 max=9, 30",
    "HLS loop_tripcount max=99 avg=7, 42"
  })
  void aLoopTakesItsMeanTripsTimesItsInterval(String pragma, long cycles) throws IOException {
    Path program =
        write(
            """
        float f(float x, int n) {
          do {
        #pragma PRAGMA
            x += 1.5f;
          } while (--n);
          return x;
        }
        """
                .replace("PRAGMA", pragma));
    JsonNode loop =
        analyze(program, "-Werror --latency fadd=6 --period 20").at("/prediction/parts/0");

    assertThat(loop.get("interval").asDouble()).isEqualTo(6);
    assertThat(loop.get("visits").asDouble() * 6).isCloseTo((double) cycles, within(0.001));
  }

  private static JsonNode analyze(Path program, String options) throws IOException {
    return Run.of("analyze --json - " + options, program).succeeded().json();
  }

  private static long cycles(Path program, String options) throws IOException {
    return Run.of("sim --json - " + options, program).succeeded().json().get("cycles").asLong();
  }

  private Path write(String source) throws IOException {
    return Files.writeString(folder.resolve("f.c"), source);
  }
}
