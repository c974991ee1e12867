package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SizingTest {
  private static final Path PROGRAM = Run.ROOT.resolve("src/test/cases/choice/two_phases.c");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "'', 1, 1015",
    "--exact, 1, 1015",
    "--throughput 2/3, 2/3, 1513",
    "--throughput 1/2, 1/2, 2013"
  })
  void aSizedCircuitKeepsTheRateThatWasAskedFor(String options, String rate, long cycles)
      throws IOException {
    JsonNode sized = run("analyze --size-buffers " + options);

    assertThat(sized.get("throughput").asText()).isEqualTo(rate);
    assertThat(sized.get("minimal").asBoolean()).isEqualTo(options.equals("--exact"));
    assertThat(run("sim --size-buffers " + options).get("cycles").asLong())
        .isCloseTo(cycles, within(2L));
  }

  @Test
  void aRateBeyondTheBestIsRefused() {
    Run run = Run.of("analyze --size-buffers --throughput 2", PROGRAM);

    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).contains("no buffers give a throughput of 2; the best is 1");
  }

  @Test
  void eachPhaseRunsAtFullRateOnACircuitOfItsOwn() throws IOException {
    JsonNode phases =
        Run.of(
                "compile --phases --reconfiguration-cost 100 --json - -o",
                folder.resolve("k.v"),
                PROGRAM)
            .succeeded()
            .json()
            .get("phases");
    long budget = phases.get("budget").asLong();
    long single = run("sim --buffer-budget " + budget).get("cycles").asLong();

    assertThat(budget).isLessThan(run("analyze --size-buffers").get("total_slots").asLong());
    assertThat(phases.get("single_cycles").asLong()).isEqualTo(single);
    long sum = 0;
    for (JsonNode circuit : phases.get("circuits")) {
      String options = circuit.get("options").asText();
      assertThat(circuit.get("cycles").asLong()).isBetween(500L, 520L);
      assertThat(circuit.get("slots").asLong()).isLessThanOrEqualTo(budget);
      assertThat(Path.of(circuit.get("output").asText()))
          .hasContent(Run.of("compile -o - " + options, PROGRAM).succeeded().out());
      run("sim " + options);
      sum += circuit.get("cycles").asLong();
    }
    assertThat(phases.get("circuits")).hasSize(2);
    assertThat(phases.get("speedup").asDouble()).isCloseTo(single / (sum + 200.0), within(0.001));
    assertThat(phases.get("break_even").asLong()).isEqualTo((single - sum) / 2);
  }

  private static JsonNode run(String command) throws IOException {
    return Run.of(command + " --json -", PROGRAM).succeeded().json();
  }
}
