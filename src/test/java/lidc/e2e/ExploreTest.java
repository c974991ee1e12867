package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExploreTest {
  @TempDir Path folder;
  private Path program;

  @BeforeEach
  void writeProgram() throws IOException {
    program =
        Files.writeString(
            folder.resolve("sum.c"),
            """
            #ifndef WORD
            #define WORD int
            #endif
            WORD sum(const WORD a[1000]) {
              WORD s = 0;
              for (int i = 0; i < 1000; i++) s += a[i];
              return s;
            }
            """);
  }

  @Test
  void aVariantIsBuiltFromTheSourceAndAgainByItsOptions() throws IOException {
    List<JsonNode> points =
        points(
            "-DWORD=long --period 9 --memory-latency 2 --vary",
            whole("-UWORD -D 'WORD=signed char'"));

    assertThat(points.get(0).get("options").asText())
        .startsWith("-D WORD=long --period 9 --memory-latency 2 -U WORD -D \"WORD=signed char\"");
    assertRebuilt(points);
  }

  @Test
  void fastMathRegroupsForEachPeriod() throws IOException {
    assertRebuilt(points("-DWORD=float -ffast-math --periods 12"));
  }

  @Test
  void periodsVaryUnaskedUnlessOneIsGiven() throws IOException {
    Predicate<String> hasFive = options -> (options + " ").contains("--period 5 ");
    assertThat(options(points(""))).anyMatch(hasFive.negate());
    assertThat(options(points("--period 5"))).allMatch(hasFive);
  }

  @Test
  void aPlainTranslationIsWeighedByTheSameTrips() throws IOException {
    assertThat(points("-O0 --period 5"))
        .allMatch(point -> point.get("cycles").asLong() >= 1000)
        .isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "-O7, no level",
    "-E, shape a circuit",
    "other.c, shape a circuit",
    "--perod 5, --perod",
    "--buffer-budget 9, buffers itself",
    "-D \"A, quote"
  })
  void aVariationThatShapesNoCircuitIsWrongUsage(String options, String message) {
    Run run = Run.of("explore", program, "--vary", whole(options));

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  private static List<String> options(List<JsonNode> points) {
    return points.stream().map(point -> point.get("options").asText()).toList();
  }

  private void assertRebuilt(List<JsonNode> points) throws IOException {
    assertThat(points).isNotEmpty();
    for (JsonNode point : points) {
      Path options = Files.writeString(folder.resolve("options"), point.get("options").asText());
      JsonNode built =
          Run.of("compile -o /dev/null --json -", program, whole("@" + options)).succeeded().json();

      assertThat(built.at("/area/luts")).isEqualTo(point.get("luts"));
      assertThat(built.at("/area/flip_flops")).isEqualTo(point.get("flip_flops"));
    }
  }

  private List<JsonNode> points(Object... options) throws IOException {
    Object[] words =
        Stream.concat(Stream.of("explore --json -", program), Stream.of(options)).toArray();
    return Run.of(words).succeeded().json().get("points").findParents("options");
  }

  /** An argument that is not split at its spaces. */
  private static CharSequence whole(String argument) {
    return CharBuffer.wrap(argument);
  }
}
