package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExternalCallsTest {
  private static final Path SOURCES = Run.ROOT.resolve("src/test/extern");
  private static final Path BLOCKS = SOURCES.resolve("blocks.lid");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Mul      | int,int | a[i],-2 | -30 | 1
          Square   | int     | a[i]    | 55  | 1
          Triple   | int     | a[i]    | 45  | 3
          Total    | int     | a[i]    | 225 | 1
          Same     | int     | a[i]    | 15  | 1
          Previous | int     | a[i]    | 19  | 1
          Smooth   | int     | a[i]    | 40  | 1
          """)
  void aLoopKeepsTheIntervalOfItsBlock(
      String block, String parameters, String arguments, int sum, int interval) throws IOException {
    String call = "-DCALLEE=" + block + " -DPARAMETERS=" + parameters + " -DARGUMENTS=" + arguments;
    Run few = oneCall("sim --check-chain --json - -DTRIPS=6", call);
    Run many = oneCall("sim --json - -DTRIPS=46", call);
    assertThat(few.err().lines()).contains(String.valueOf(sum));
    assertThat(many.json().get("cycles").asInt() - few.json().get("cycles").asInt())
        .isEqualTo(40 * interval);
    JsonNode analysis = oneCall("analyze --json - -DTRIPS=46", call).json();
    assertThat(analysis.get("period").asInt()).isEqualTo(interval);
    assertThat(analysis.get("accuracy").asText()).isEqualTo("exact");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-O2", "-O0", "--jitter 3 --stall 0.4"})
  void callsInAllPlacesKeepTheirOrderInBothSimulators(String options) {
    Run.of("cosim --simulator icarus --check-chain", options, SOURCES.resolve("mixed.c"), BLOCKS)
        .succeeded();
  }

  @Test
  void theVerilogIsLintClean() throws Exception {
    Run.of("compile", SOURCES.resolve("mixed.c"), BLOCKS, "-o", folder.resolve("out.v"))
        .succeeded();
    Run lint =
        Run.tool(
            folder,
            "verilator",
            "--lint-only",
            "-Wall",
            "-Wno-DECLFILENAME",
            "--top-module",
            "kernel",
            "out.v");
    assertThat(lint.succeeded().err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          int Mul(int)          | Mul(1)    | a parameter for each of the inputs (a, b), but has 1
          int Mul()             | Mul(1, 2) | needs a prototype
          short Mul(int, int)   | Mul(1, 2) | the result has 16 bits, but 'p' has 32
          int Mul(int, float)   | Mul(1, 2) | parameter 2 has 32 bits, but 'b' has 16
          int Mul(int *, int)   | Mul(0, 2) | not a pointer
          void Mul(int, int)    | Mul(1, 2) | must return the output 'p'
          """)
  void aDeclarationMustFitItsBlock(String declaration, String call, String message)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("k.c"), "\n" + declaration + ";\nvoid k(void) { " + call + "; }\n");
    Run run = Run.of("compile", file, BLOCKS, "-o", folder.resolve("k.v"));
    assertThat(run.exitCode()).isOne();
    assertThat(run.err()).contains("k.c:2:", message, "blocks.lid:3:");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          static off | 3  | the add of 's' waits for a token from the call of 'Drowsy' at line 7
          share off  | 3  | waits for a token from the call of 'Drowsy'
          static off | -1 | the exit waits for a token from the call of 'Drowsy'
          """)
  void aDeadlockIsTracedFromUnitsWithoutHandshakesToTheSilentBlock(
      String pragma, int trips, String note) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("k.c"),
            """
            extern int Drowsy(int);
            int k(int a[80], int n) {
              int s = 0;
              for (int i = 0; i < 80; i++) s += a[i];
              for (int i = 0; i < n; i++) {
            #pragma lidc %s
                s += Drowsy(a[i] + s);
              }
              return Drowsy(s);
            }
            """
                .formatted(pragma));
    Run run = Run.of("sim -Os --arg a=1 --arg n=" + trips, file, BLOCKS);
    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).contains("deadlock", note);
  }

  private static Run oneCall(String command, String call) {
    return Run.of(command, call, SOURCES.resolve("one_call.c"), BLOCKS).succeeded();
  }
}
