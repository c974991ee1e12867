package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
  private static final Path FIR = Run.example("fir");

  @TempDir Path folder;

  @Test
  void helpAndVersionGoToStandardOutput() {
    assertThat(Run.of("--help").succeeded().out()).contains("compile", "sim", "cosim");
    assertThat(Run.of("cosim --help").succeeded().out())
        .contains("--simulator", "--stall", "--period", "-MD");
    assertThat(Run.of("--version").succeeded().out()).matches("lidc \\d+\\.\\d+\\.\\d+\\s+");
  }

  @ParameterizedTest
  @CsvSource({"compile -o, --json", "compile -o, -MF", "sim --vcd, --dot", "analyze --dot, --json"})
  void twoResultsCannotShareAFileUnderAnySpelling(String first, String second) {
    Run run = Run.of(first, folder.resolve("a"), second, folder.resolve("./a"), FIR);

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains("two results would go to");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aDeviceTakesSeveralResultsButStandardOutputOnlyOne() {
    Run.of("compile -o /dev/null --json /dev/null --dot /dev/null", FIR).succeeded();
    Run run = Run.of("compile -o - --json -", FIR);

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "compile --perod 5, --period",
    "compile -O7, -O7",
    "compile --period 0, --period",
    "compile --latency mult=3, mult",
    "compile --memory-latency 0, --memory-latency",
    "compile --reset sometimes, sync-high",
    "compile --target virtex, xc7",
    "compile --module-name 9x, --module-name",
    "compile --skip-pass lower, convert-ifs",
    "compile --stop-after nothing, place-buffers",
    "sim --stall 1, --stall",
    "sim --arg x=1, without a main",
    "cosim --simulator modelsim, modelsim",
    "compiel, compile"
  })
  void wrongUsageExitsWith2AndSaysWhatIsRight(String command, String hint) {
    Run run = Run.of(command, FIR);
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).startsWith("lidc: error: ").contains(hint);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void aMissingFileLeavesTheOutputAsItWas() throws IOException {
    Path output = write("out.v", "as it was");
    Run run = Run.of("compile", folder.resolve("gone.c"), "-o", output);
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains("gone.c: error: ").hasLineCount(1);
    assertThat(output).hasContent("as it was");
  }

  @Test
  void oneOutputThatCannotBeWrittenKeepsAllTheOthers() throws IOException {
    Path output = write("out.v", "as it was");
    Run run = Run.of("compile -w", FIR, "-o", output, "--json", folder.resolve("no/such.json"));
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains("its folder does not exist");
    assertThat(output).hasContent("as it was");
    assertThat(folder.toFile().list()).containsExactly("out.v");
  }

  @Test
  void anOutputNeverReplacesAnInput() throws IOException {
    Path source = write("f.c", "int f(int x) { return x; }");
    assertThat(Run.of("compile", source, "-o", source).err()).contains("it is an input");
    assertThat(source).content().startsWith("int f");
  }

  @Test
  void macrosApplyInTheOrderOfTheCommandLine() throws IOException {
    write("include/one.h", "#define ONE 1\n");
    Path forced = write("forced.h", "#define TWO 2\n");
    Path source = write("f.c", "#include <one.h>\nint a = ONE + TWO + A + B + C;\n");
    Path options = write("options", "-I\n\"" + folder.resolve("include") + "\"\n");
    String text =
        Run.of(
                "compile -E -DA=3 -UA -U B -D B=4 -DC=5 -DC2 -include" + forced,
                "@" + options,
                source)
            .succeeded()
            .out();
    assertThat(text).containsIgnoringWhitespaces("int a = 1 + 2 + A + 4 + 5;");
  }

  @Test
  void theDependencyFileNamesTheUsersHeaders() throws IOException {
    Path header = write("my size.h", "#define N 4\n");
    Path source =
        write("f.c", "#include <stdint.h>\n#include \"my size.h\"\nint f(void) { return N; }\n");
    Run.of("compile -MD -MP", source, "-o", folder.resolve("f.v")).succeeded();
    String escaped = header.toString().replace(" ", "\\ ");
    assertThat(folder.resolve("f.d"))
        .hasContent(
            folder.resolve("f.v")
                + ": \\\n "
                + source
                + " \\\n "
                + escaped
                + "\n\n"
                + escaped
                + ":\n");
  }

  @Test
  void warningsCanBeDroppedOrMadeErrors() {
    assertThat(Run.of("compile -o - --latency mul=0", FIR).succeeded().err())
        .contains("warning: --latency mul=0 is too short");
    assertThat(Run.of("compile -o - --latency mul=0 -w", FIR).succeeded().err()).isEmpty();
    Run strict = Run.of("compile -o - --latency mul=0 -Werror", FIR);
    assertThat(strict.exitCode()).isEqualTo(1);
    assertThat(strict.out()).isEmpty();
  }

  @Test
  void theVerilogHasTheNamesOfTheSourceAndNothingOfItsFolder() throws IOException {
    String verilog = Run.of("compile -o -", FIR).succeeded().out();
    assertThat(verilog).contains("module fir ", "module fir__entry", "for_line10_sum_add_data");
    assertThat(Run.of("compile -o -", write("elsewhere/fir.c", Files.readString(FIR))).out())
        .isEqualTo(verilog);
  }

  @Test
  void portsDoNotDependOnTheOptimisationLevel() throws IOException {
    Path source =
        write(
            "f.c",
            "int f(int a[5], int b[3][4], char x, short *p) { if (x != x) b[0][0] = a[1]; *p = x; return 1; }");
    for (String level : List.of("-O0", "-O2")) {
      JsonNode report =
          Run.of(
                  "compile --json - --module-name module",
                  level,
                  source,
                  "-o",
                  folder.resolve("f.v"))
              .succeeded()
              .json();
      var ports = new ArrayList<String>();
      report
          .get("ports")
          .forEach(port -> ports.add(port.get("name").asText() + ":" + port.get("width")));
      assertThat(String.join(" ", ports))
          .isEqualTo(
              "clk:1 rst:1 start_valid:1 start_ready:1 arg_x:8 done_valid:1 done_ready:1 result:32 out_p:16 a_ren:1 a_raddr:3 a_rdata:32 b_wen:1 b_waddr:4 b_wdata:32");
      assertThat(report.get("module").asText()).isEqualTo("module_");
      assertThat(report.get("format").asInt()).isEqualTo(1);
    }
  }

  @Test
  void aSlowerTargetGetsMoreRegisters() throws IOException {
    String xc7 =
        Files.readString(Run.ROOT.resolve("ir/src/main/resources/lidc/ir/target/xc7.target"));
    Path slow = write("slow.target", xc7.replace("register-output 0.25", "register-output 1.2"));
    long usual =
        Run.of("sim --json -", Run.example("gcd")).succeeded().json().get("cycles").asLong();
    assertThat(
            Run.of("sim --json - --target", slow, Run.example("gcd"))
                .succeeded()
                .json()
                .get("cycles")
                .asLong())
        .isGreaterThan(usual);
  }

  @Test
  void jsonOnStandardOutputMovesTheProgramsOutput() throws IOException {
    Run run = Run.of("sim --json -", FIR).succeeded();
    assertThat(run.err()).contains("output[16] = ");
    assertThat(run.json().get("ok").asBoolean()).isTrue();
    assertThat(run.json().get("calls").get(0).get("cycles")).isEqualTo(run.json().get("cycles"));
    assertThat(run.json().get("seconds").asDouble()).isPositive();
  }

  @Test
  void aFailedCheckStillWritesItsReportAndWaveform() throws IOException {
    Run run = Run.of("sim --json - --max-cycles 50 --vcd", folder.resolve("fir.vcd"), FIR);
    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.json().get("ok").asBoolean()).isFalse();
    assertThat(run.err()).contains("--max-cycles");
    assertThat(folder.resolve("fir.vcd"))
        .content()
        .contains("$enddefinitions", "for_line10_sum_add_data", "#490");
  }

  @Test
  void mainGetsItsArgumentsAndDecidesTheExitCode() throws IOException {
    Path source =
        write(
            "f.c",
            "#include <stdlib.h>\nint f(int x) { return x - 7; }\nint main(int argc, char **argv) { return f(atoi(argv[1])); }\n");
    Run.of("sim", source, "-- 7").succeeded();
    Run run = Run.of("sim", source, "-- 9");
    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).contains("'main' returned 2");
  }

  @Test
  void anIndexPastAnArrayParameterNeverReachesItsNeighbour() throws IOException {
    Path source =
        write(
            "f.c",
            """
        #include <stdio.h>
        void f(int a[4], int b[2], int i) { a[i] = b[1]; }
        int main(void) {
          struct { int a[4], b[2]; } both = {{0}, {7, 8}};
          f(both.a, both.b, 4);
          printf("%d %d", both.a[0], both.b[0]);
        }
        """);
    Run run = Run.of("sim", source).succeeded();
    assertThat(run.err())
        .containsPattern(
            "f.c:2:\\d+: warning: write at element 4 goes outside 'a', which has 4; it wraps to element 0");
    assertThat(run.out()).isEqualTo("8 7");

    Run guarded = Run.of("sim --check-chain --guard-writes", source).succeeded();
    assertThat(guarded.err()).contains("it is dropped");
    assertThat(guarded.out()).isEqualTo("0 7");
  }

  @Test
  void withoutAMainTheArgumentsComeFromOptions() throws IOException {
    Path source =
        write(
            "f.c", "int f(int a[4], int n) { int s = 0; while (n--) a[n] = s += a[n]; return s; }");
    Path data = write("a.csv", "1, 2\n0x3 4\n");
    assertThat(Run.of("cosim --arg n=3 --arg a=@" + data, source).succeeded().out())
        .isEqualTo("result = 6\na = 6, 5, 3, 4\n");
  }

  @Test
  void passesCanBeShownStoppedSkippedAndTimed() {
    assertThat(Run.of("compile --stop-after extract-kernel", FIR).succeeded().out())
        .contains("kernel @fir", "read i32 $weight");
    assertThat(Run.of("compile -o - --print-after lower", FIR).succeeded().err())
        .contains("after lower", "carry(");
    assertThat(
            Run.of("compile -o - --time-passes --skip-pass narrow-integers", FIR).succeeded().err())
        .contains("ms  place-buffers")
        .doesNotContain("narrow-integers");
  }

  @Test
  void theGraphHasABoxForEachLoop() {
    assertThat(Run.of("compile --dot - -o", folder.resolve("fir.v"), FIR).succeeded().out())
        .startsWith("digraph \"fir\"")
        .contains("\"for.line8\"", "\"for.line10\"");
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }
}
