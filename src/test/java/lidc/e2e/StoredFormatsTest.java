package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lidc.ir.cdfg.Kernel;
import lidc.ir.handshake.Circuit;
import lidc.ir.handshake.CircuitVerifier;
import lidc.ir.source.Diagnostics;
import lidc.ir.text.CdfgParser;
import lidc.ir.text.CircuitParser;
import lidc.ir.verify.CdfgVerifier;
import lidc.sim.call.KernelRunner;
import lidc.sim.cdfg.KernelInterpreter;
import lidc.sim.token.TokenInterpreter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of each released format version must keep opening, and keep their meaning. */
class StoredFormatsTest {
  private static final Path FORMATS = Run.ROOT.resolve("src/test/formats");

  @Test
  void aKernelOfVersion1() throws IOException {
    Kernel kernel = CdfgParser.parseKernel(Files.readString(FORMATS.resolve("version1.cdfg")));
    CdfgVerifier.verify(kernel);
    assertComputesTheSample(new KernelInterpreter(kernel));
  }

  @ParameterizedTest
  @ValueSource(strings = {"version1.circuit", "version2.circuit"})
  void aCircuitOfEachVersion(String name) throws IOException {
    Circuit circuit =
        CircuitParser.parse(name, Files.readString(FORMATS.resolve(name)), new Diagnostics());
    CircuitVerifier.verify(circuit);
    assertComputesTheSample(new TokenInterpreter(circuit, 1));
  }

  @Test
  void aTargetOfVersion1() {
    Run run =
        Run.of(
                "sim --arg a=1,2,3,4 --arg n=3 --target",
                FORMATS.resolve("version1.target"),
                FORMATS.resolve("sample.c"))
            .succeeded();
    assertThat(run.out()).contains("result = 12", "a = 1, 4, 9, 4");
  }

  @Test
  void aProfileOfVersion1() throws IOException {
    Run run =
        Run.of(
                "analyze --json - -Werror --profile-use",
                FORMATS.resolve("version1.profile.json"),
                FORMATS.resolve("sample.c"))
            .succeeded();

    assertThat(run.json().findValue("trips").asDouble()).isEqualTo(3);
  }

  @Test
  void aSystemOfVersion1() {
    assertThat(Run.of("sim -Werror", FORMATS.resolve("version1.lid")).succeeded().out())
        .contains("y = 13, 19, 28");
  }

  private static void assertComputesTheSample(KernelRunner runner) {
    long[][] arrays = {{1, 2, 3, 4}};
    KernelRunner.Outcome outcome = runner.call(new long[] {3}, arrays);
    assertThat(outcome.outputs()).containsExactly(12L);
    assertThat(arrays[0]).containsExactly(1, 4, 9, 4);
  }
}
