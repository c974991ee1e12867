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

class BudgetTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"consecutive_loops", "nested_loop_exits", "short_circuit_guards"})
  void everyBudgetFromTheLeastUpwardGivesTheRightResult(String name) throws IOException {
    Path program = Run.ROOT.resolve("src/test/cases/integer/" + name + ".c");
    Run refused = Run.of("compile --buffer-budget 0 -o", folder.resolve("k.v"), program);
    assertThat(refused.exitCode()).isEqualTo(3);
    assertThat(folder).isEmptyDirectory();
    long least =
        Long.parseLong(refused.err().replaceFirst("(?s).*the least that works is (\\d+).*", "$1"));
    assertThat(Run.of("compile -o - --buffer-budget " + (least - 1), program).exitCode())
        .isEqualTo(3);
    for (long budget : new long[] {least, least + 3, least + 12, 10 * least}) {
      assertThat(slots(compile(program, "--buffer-budget " + budget))).isBetween(least, budget);
      assertThat(Run.of("sim --buffer-budget " + budget, program).succeeded().out())
          .isEqualTo(Files.readString(program.resolveSibling(name + ".out")));
    }
  }

  @Test
  void eachPointOfTheFrontierIsBuiltAgainByItsOptions() throws IOException {
    Path program = Run.example("dot_product");
    JsonNode points =
        Run.of(
                "explore --json - --periods 10 --csv",
                folder.resolve("f.csv"),
                "--svg",
                folder.resolve("f.svg"),
                program)
            .succeeded()
            .json()
            .get("points");
    assertThat(points.size()).isGreaterThan(1);
    for (JsonNode point : points) {
      String options = point.get("options").asText();
      assertThat(compile(program, options).get("area").get("luts")).isEqualTo(point.get("luts"));
      long simulated =
          Run.of("sim --json - " + options, program).succeeded().json().get("cycles").asLong();
      assertThat(simulated - point.get("cycles").asLong()).isBetween(-10L, 10L);
    }
    assertThat(Files.readAllLines(folder.resolve("f.csv")))
        .hasSize(points.size() + 1)
        .startsWith("luts,time_ns,cycles,slots,flip_flops,options");
    assertThat(Files.readString(folder.resolve("f.svg")).split("<circle", -1))
        .hasSize(points.size() + 1);
  }

  private JsonNode compile(Path program, String options) throws IOException {
    return Run.of("compile --json - " + options, "-o", folder.resolve("k.v"), program)
        .succeeded()
        .json();
  }

  private static long slots(JsonNode report) {
    return report.get("buffers").findValues("slots").stream().mapToLong(JsonNode::asLong).sum();
  }
}
