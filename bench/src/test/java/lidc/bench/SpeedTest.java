package lidc.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SpeedTest {
  @Test
  void aSampleShowsItsMedianAndSpread() {
    assertThat(new Sample(List.of(2.4, 1.6, 2.0)).text()).isEqualTo("2.00 ±20%");
    assertThat(new Sample(List.of(1000.0, 3000.0)).text()).isEqualTo("2,000 ±50%");
  }

  @Test
  void aProcessThatFailsIsNotTimed() throws IOException {
    try (Scratch scratch = Scratch.create()) {
      assertThatThrownBy(
              () ->
                  new Stopwatch(scratch, 1).once(List.of("sh", "-c", "echo error: no >&2; exit 1")))
          .hasMessageEndingWith("failed: error: no");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aGrowingProgramGivesAGrowingCircuit(Growth growth, @TempDir Path folder) throws Exception {
    assertThat(verilogLength(growth.program(16), folder))
        .isGreaterThan(3 * verilogLength(growth.program(4), folder) / 2);
  }

  private static int verilogLength(String program, Path folder) throws Exception {
    Path file = Files.writeString(folder.resolve("k.c"), program);
    return Outcome.of(
            lidc.cli.Main::run,
            List.of("compile", file.toString(), "-o", "-"),
            Duration.ofMinutes(5))
        .out()
        .length();
  }
}
