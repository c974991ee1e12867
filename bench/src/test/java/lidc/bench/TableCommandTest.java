package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableCommandTest {
  @TempDir Path folder;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  @BeforeEach
  void writeSuite() throws IOException {
    Files.writeString(
        folder.resolve("horner.c"),
        """
        unsigned horner(unsigned a[100], unsigned x) {
          unsigned s = 0;
          for (int i = 0; i < 100; i++) s = s * x + a[i];
          return s;
        }
        int main(void) { unsigned a[100] = {1, 2}; horner(a, 3); return 0; }
        """);
    Files.writeString(
        folder.resolve("tiny.c"),
        "int tiny(int x) { return x; } int main(void) { return tiny(0); }");
    Files.writeString(folder.resolve("broken.c"), "int broken(void) { return x; }");
    Files.writeString(
        folder.resolve("one.csv"),
        "file,top,cycles\nhorner.c,horner,1005\ntiny.c,tiny,6\nbroken.c,broken,200\n");
    Files.writeString(folder.resolve("two.csv"), "file,top,cycles\nhorner.c,horner,777\n");
  }

  @Test
  void aRowHasAllFiguresAndOnlyLongKernelsCount() {
    assertThat(
            table(
                "--only",
                "horner|tiny",
                "--bench-cycles",
                "5",
                "--beside",
                folder.resolve("two.csv").toString(),
                "--",
                "--latency",
                "mul=4"))
        .isZero();
    assertThat(out.toString(UTF_8))
        .startsWith(
            "| Kernel | Cycles | Without a profile | one | Ratio | Limit | LUTs (estimate) | two |")
        .containsPattern(
            "\\| horner \\| (4\\d\\d) \\| \\1 \\| 1,005 \\| 0\\.\\1 \\| \\d+ \\| \\d+ \\| 777 \\| near the limit")
        .contains("| tiny |", "100 cycles or more: 1.")
        .containsPattern("With a profile: geometric mean (0\\.4\\d\\d), worst \\1 \\(horner\\)");
  }

  @Test
  void aFailureKeepsItsRowAndSetsTheExitCode() {
    assertThat(table("--only", "broken")).isEqualTo(Outcome.CHECK_FAILED);
    assertThat(out.toString(UTF_8)).contains("| broken | failed |", "1 of 1 kernels failed");
  }

  @Test
  void aLongPathIsFlaggedUnlessAGivenLatencyExplainsIt() {
    assertThat(table("--only", "horner", "--", "--period", "5", "--latency", "mul=0")).isZero();
    assertThat(table("--only", "horner", "--", "--period", "2", "--latency", "mul=0"))
        .isEqualTo(Outcome.CHECK_FAILED);
    assertThat(out.toString(UTF_8)).containsOnlyOnce("horner misses the period");
  }

  @Test
  void onlyTheNamedLatenciesAreLeftOut() {
    assertThat(
            Survey.without(
                List.of("mul=1", "fadd=0"),
                List.of("--latency", "mul=1,fmul=1", "-O2", "--latency=fadd=0")))
        .containsExactly("--latency", "fmul=1", "-O2");
  }

  private int table(String... arguments) {
    var stream = new PrintStream(out, true, UTF_8);
    return Main.run(
        lidc.cli.Main::run,
        Stream.concat(
                Stream.of("table", folder.toString(), folder.resolve("one.csv").toString()),
                Stream.of(arguments))
            .toArray(String[]::new),
        stream,
        stream);
  }
}
