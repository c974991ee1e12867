package lidc.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TimingCommandTest {
  @Test
  void routesAKernelWithRamsBehindItsPorts(@TempDir Path folder) throws IOException {
    Path kernel =
        Files.writeString(
            folder.resolve("copy.c"),
            "void copy(const char a[2], char b[2], char c[2]) { b[1] = a[0] + 1; c[1] = c[0]; }");
    var out = new ByteArrayOutputStream();
    var stream = new PrintStream(out, true, UTF_8);
    String[] arguments = {"timing", kernel.toString(), "--periods=25,2", "--keep=" + folder};

    int exitCode = Main.run(lidc.cli.Main::run, arguments, stream, stream);

    assertThat(out.toString(UTF_8))
        .containsPattern("copy.c +25 .* met\\R")
        .containsPattern("copy.c +2 .* missed, warned")
        .contains("25 ns: 1 of 1", "2 ns: 0 of 1");
    assertThat(exitCode).isEqualTo(Outcome.CHECK_FAILED);
    assertThat(Files.readString(folder.resolve("copy.c-25").resolve(Ice40Part.LOG)))
        .containsPattern("ICESTORM_RAM: +3/");
  }

  @Test
  void aDesignIsTooLargeIfAnyKindOfCellRunsOut() {
    String cells = "Info: \t ICESTORM_LC:  7680/ 7680   100%\n";

    assertThat(Ice40Part.isTooLarge(cells)).isFalse();
    assertThat(Ice40Part.isTooLarge(cells + "Info: \t ICESTORM_RAM: 33/   32  103%\n")).isTrue();
  }

  @Test
  void theRouterIsStuckOnceTheArcsThatAreLeftStayTheSame() {
    IntFunction<String> row =
        left -> "Info:  9000 |  8661  13629 | 1000  0 |  " + left + "|  0.1|\n";

    assertThat(Ice40Part.isStuck(row.apply(257).repeat(40))).isTrue();
    assertThat(Ice40Part.isStuck(row.apply(257).repeat(40) + row.apply(256))).isFalse();
    assertThat(Ice40Part.isStuck(row.apply(257).repeat(2))).isFalse();
  }
}
