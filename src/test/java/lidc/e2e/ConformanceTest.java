package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Corners of C99 that no option of the circuit bears on, so each runs once. Outputs are gcc's. */
class ConformanceTest {
  static List<Path> programs() throws IOException {
    return Run.programsIn("src/test/conformance");
  }

  @ParameterizedTest
  @MethodSource("programs")
  void printsWhatGccDoesWithoutAWarning(Path program) throws IOException {
    String expected = Files.readString(Path.of(program.toString().replaceFirst("c$", "out")));
    assertThat(Run.of("sim -O0 -Werror", program).succeeded().out()).isEqualTo(expected);
  }
}
