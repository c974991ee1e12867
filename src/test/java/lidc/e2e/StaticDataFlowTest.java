package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Small programs of the literature on data flow, as in Dennis, "Data Flow Supercomputers". A seed
 * chooses the token interpreter's firing order and the circuit's stalls; calls follow each other
 * without a reset, and the token interpreter checks that each leaves only the initial tokens.
 */
class StaticDataFlowTest {
  record Program(String kernel, String calls, String output) {}

  @TempDir Path folder;

  static Stream<Program> programs() {
    return Stream.of(
        new Program("int f(int x, int y) { return (x + y) * (x - y); }", "SHOW(f(5, 3));", "16 "),
        new Program(
            "int f(int x) { return (x > 3 ? x + 2 : x - 1) * 4; }",
            "SHOW(f(5)); SHOW(f(3)); SHOW(f(4)); SHOW(f(0));",
            "28 8 24 -4 "),
        new Program(
            "int f(int x) { while (x > 0) x -= 3; return x; }",
            "SHOW(f(7)); SHOW(f(9)); SHOW(f(0)); SHOW(f(-4));",
            "-2 0 0 -4 "),
        new Program(
            "int f(int x, int y) { return (x * y + 3) * (x * y - 5); }", "SHOW(f(2, 4));", "33 "),
        new Program(
            "int f(int n) { int p = 1; while (n > 0) p *= n--; return p; }",
            "SHOW(f(6)); SHOW(f(0));",
            "720 1 "),
        new Program(
            LimitTest.COMPLEX_PRODUCT,
            "int re, im; f(1, 2, 3, 4, &re, &im); SHOW(re); SHOW(im);",
            "-5 10 "));
  }

  @ParameterizedTest
  @MethodSource("programs")
  void noFiringOrderOrStallChangesTheOutput(Program program) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("f.c"),
            """
            #include <stdio.h>
            #define SHOW(value) printf("%%d ", value)
            %s
            int main(void) { for (int round = 0; round < 3; round++) { %s } }
            """
                .formatted(program.kernel(), program.calls()));
    for (int seed = 1; seed <= 4; seed++) {
      String level = seed % 2 == 0 ? "-O0" : "-O2";
      Run run = Run.of("sim --check-chain --stall 0.5 --seed", seed, level, file).succeeded();

      assertThat(run.out()).isEqualTo(program.output().repeat(3));
    }
  }
}
