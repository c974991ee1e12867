package lidc.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Suggestions, colour and progress. */
class HintsAndColourTest {
  private static final String ESCAPE = "\u001b[";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          complie | 2 | unknown command 'complie'; did you mean 'compile'?
          frobnicate | 2 | expected 'compile', 'sim',
          compile --perod=5 | 2 | unknown option '--perod'; did you mean '--period'?
          compile -top scale | 2 | did you mean '--top'?
          compile --require 1 | 2 | '--require-ii', '--require-cycles' or '--require-area'?
          compile --vcd x | 2 | '--vcd' is not an option of compile; give it to sim, cosim or equiv
          --top scale compile | 2 | '--top' must follow a command
          compile --stop-after place-bufers | 2 | did you mean 'place-buffers'?
          compile --latency fmull=3 | 2 | did you mean 'fmul'?
          compile -fdiagnostics-color=allways | 2 | did you mean 'always'?
          compile --target ice4O | 2 | did you mean 'ice40'?
          compile --reset async_low | 2 | did you mean 'async-low'?
          cosim --simulator verilater | 2 | did you mean 'verilator'?
          compile -E --sdc x | 2 | give no circuit
          compile --stall 0.5 | 2 | go with --testbench
          compile --top scael | 1 | did you mean 'scale'?
          compile --port gian | 1 | did you mean 'gain'?
          sim --arg vaule=1 | 1 | did you mean 'value'?
          """)
  void aMistypedWordGetsASuggestion(String command, int exitCode, String message)
      throws IOException {
    Run run =
        Run.of(command, source("int gain = 2; int scale(int value) { return gain * value; }"));

    assertThat(run.exitCode()).isEqualTo(exitCode);
    assertThat(run.err()).contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          return cuont; | 'cuont' undeclared; did you mean 'count'?
          return p.rigth; | no member named 'rigth'; did you mean 'right'?
          return twise(count); | function 'twise'; did you mean 'twice'?
          piar q; return 0; | did you mean 'pair'?
          goto dnoe; done: return 0; | did you mean 'done'?
          _Pragma("HLS unrol") return 0; | did you mean 'unroll'?
          _Pragma("HSL unroll") return 0; | '#pragma HSL' is ignored; did you mean 'HLS'?
          """)
  void aMistypedNameInCGetsASuggestion(String body, String message) throws IOException {
    Path file =
        source(
            "typedef struct { int left, right; } pair; static int twice(int x) { return 2 * x; }\n"
                + ("int f(int count, pair p) { " + body + " }"));

    assertThat(Run.of("compile -o -", file).err()).contains(message);
  }

  @Test
  void nothingIsSuggestedIfNothingIsNear() throws IOException {
    Path file = source("int f(int count, int a) { return total + b; }");

    assertThat(Run.of("compile", file).err()).contains("undeclared").doesNotContain("did you");
    assertThat(Run.of("compile --foo", file).err()).contains("--foo").doesNotContain("did you");
  }

  @Test
  void colourChangesNoWordAndTheLastOptionWins() throws IOException {
    Path file = source("int f(void) { return x; }");
    String plain = Run.of("compile", file).err();
    String coloured = Run.of("compile -fdiagnostics-color=always", file).err();

    assertThat(plain).doesNotContain(ESCAPE);
    assertThat(coloured).contains(ESCAPE + "01;31merror:");
    assertThat(coloured.replaceAll("\\e\\[[\\d;]*m", "")).isEqualTo(plain);
    assertThat(Run.of("compile -fdiagnostics-color", file).err()).isEqualTo(coloured);
    assertThat(Run.of("compile -fdiagnostics-color -fno-diagnostics-color", file).err())
        .isEqualTo(plain);
    assertThat(Run.of("sim -fdiagnostics-color --max-cycles 1", Run.example("gcd")).err())
        .contains(ESCAPE + "01;31merror:");
  }

  @Test
  @Timeout(value = 5, unit = TimeUnit.MINUTES)
  void aLongSimulationShowsItsProgressOnATerminal() throws IOException {
    Path file = source("int f(int x) { return x + 1; } int main(void) { for (;;) f(1); }");
    var command = new ArrayList<>(Project.lidc("-Dlidc.terminal=true"));
    command.addAll(List.of("sim", file.toString(), "--max-cycles", "100000000"));
    var builder = new ProcessBuilder(command);
    builder.environment().put("TERM", "xterm");
    Process process = builder.start();
    var seen = new StringBuilder();
    try (InputStream err = process.getErrorStream()) {
      for (int next = err.read(); next >= 0 && seen.indexOf("cycle ") < 0; next = err.read()) {
        seen.append((char) next);
      }
    } finally {
      process.destroyForcibly();
    }

    assertThat(seen).contains("\r" + ESCAPE + "Klidc: simulating cycle ");
  }

  private Path source(String text) throws IOException {
    return Files.writeString(folder.resolve("k.c"), text + "\n", UTF_8);
  }
}
