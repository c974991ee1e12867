package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FastMathTest {
  private static final Path SUM = Run.example("vector_length");

  static List<Path> cases() throws IOException {
    return Run.programsIn("src/test/cases/float");
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theCircuitAgreesWithTheOptimisedKernel(Path program) {
    Run.of("sim -ffast-math --check-chain --stall 0.3", program).succeeded();
  }

  @Test
  void partialSumsHideTheAdder() throws IOException {
    assertThat(cycles("")).isGreaterThan(3000);
    assertThat(cycles("-ffast-math")).isLessThan(1100);
    assertThat(cycles("-ffast-math --latency fadd=8")).isLessThan(1100);
  }

  private static long cycles(String options) throws IOException {
    return Run.of("sim --json -", options, SUM).succeeded().json().get("cycles").asLong();
  }
}
