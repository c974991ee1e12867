package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequirementsTest {
  private static final Path ECHO = Run.SYSTEMS.resolve("feedback.lid");
  private static final String SOURCE =
      """
      int kernel(const int a[32], int b[8], int n) {
        for (int i = 0; i < 8; i++)
          b[i] = i;
        int s = 1;
        for (int i = 0; i < n; i++)
          s = s * s + a[i];
        return s;
      }
      int main(void) {
        int a[32] = {1, 2, 3}, b[8];
        kernel(a, b, 4);
        kernel(a, b, 30);
        kernel(a, b, 5);
        return STATUS;
      }
      """;
  private static final String OPTIONS = "-DSTATUS=0 --latency mul=3";

  @TempDir Path folder;
  private Path source;
  private Path verilog;
  private Path junit;

  @BeforeEach
  void writeSource() throws IOException {
    source = Files.writeString(folder.resolve("k.c"), SOURCE);
    verilog = folder.resolve("k.v");
    junit = folder.resolve("k.xml");
  }

  @Test
  void aSlowLoopFailsAtItsLineAndItsOwnIntervalPasses() throws Exception {
    Run slow = compile("--require-ii 3/2 --json -");
    String interval = slow.json().at("/loops/1/ii").asText();

    assertThat(slow.exitCode()).isEqualTo(3);
    assertThat(slow.err())
        .containsPattern("k.c:5:3: error: .* every " + interval + " cycles .* allows 3/2")
        .doesNotContain("k.c:2:3: error");
    assertThat(JUnitFile.read(junit).verdicts())
        .containsOnly(
            entry("build", "passed"),
            entry("ii of the loop at k.c:2", "passed"),
            entry("ii of the loop at k.c:5", "failure"));
    compile("--require-ii " + interval).succeeded();
    assertThat(verilog).content().contains("module kernel");
  }

  @Test
  void aFailedRequirementWritesReportsAndNothingToBuildOn() throws IOException {
    Files.writeString(verilog, "old");
    Run run =
        Run.of(
            "compile --require-area 1 -MD",
            OPTIONS,
            source,
            "-o",
            verilog,
            "--json",
            folder.resolve("k.json"),
            "--dot",
            folder.resolve("k.dot"));

    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(verilog).hasContent("old");
    assertThat(folder.toFile().list()).containsOnly("k.c", "k.v", "k.json", "k.dot");
    assertThat(Run.of("compile --require-area 1 -o -", OPTIONS, source).out()).isEmpty();
  }

  @Test
  void simHoldsEachCallToItsMeasuredCycles() throws Exception {
    long longest = sim("").succeeded().json().at("/calls/1/cycles").asLong();
    Run over = sim("--require-cycles " + (longest - 1));

    assertThat(over.exitCode()).isEqualTo(3);
    assertThat(over.err())
        .contains("k.c:5:3: error: call 2 of 'kernel' takes " + longest + " cycles (measured)")
        .contains("calls over the limit: 1 of 3");
    assertThat(over.json().get("ok").asBoolean()).isFalse();
    assertThat(over.json().at("/requirements/0/value").asLong()).isEqualTo(longest);
    sim("--require-cycles " + longest).succeeded();
    assertThat(JUnitFile.read(junit).verdicts())
        .containsOnlyKeys("build", "call 1", "call 2", "call 3", "simulation", "cycles")
        .allSatisfy((name, verdict) -> assertThat(verdict).isEqualTo("passed"));
  }

  @Test
  void otherCommandsSayThatCyclesArePredictedAndWhatTheyAssume() {
    assertThat(compile("--require-cycles 9").err()).containsPattern("error: .*\\(predicted\\)");
    assertThat(Run.of("analyze --require-cycles 100000", OPTIONS, source).succeeded().err())
        .contains("k.c:5:3: warning: --require-cycles assumes");
    assertThat(compile("--require-cycles 100000 --profile").succeeded().err())
        .doesNotContain("assumes");
  }

  @Test
  void areaIsHeldKindByKind() throws Exception {
    JsonNode area = compile("--json -").succeeded().json().get("area");
    Run run =
        compile(
            "--require-area %s,ffs=%s --require-area dsps=0,brams=0"
                .formatted(area.get("luts"), area.get("flip_flops").asLong() - 1));

    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).contains("k.c:6:5: error: 'kernel' takes " + area.get("dsps") + " DSP");
    assertThat(JUnitFile.read(junit).verdicts())
        .contains(
            entry("luts", "passed"),
            entry("ffs", "failure"),
            entry("dsps", "failure"),
            entry("brams", "passed"));
  }

  @Test
  void withoutALoopTheIntervalIsThatOfOverlappedCalls() throws IOException {
    Files.writeString(source, "int kernel(const int a[32], int i) { return a[i] + a[i / 2]; }");

    assertThat(compile("--require-ii 1").succeeded().err()).contains("has no loop");
    assertThat(compile("--require-ii 1 --overlap-calls").err())
        .contains("error: a call can start every 2 cycles");
    compile("--require-ii 2 --overlap-calls -Werror").succeeded();
  }

  @Test
  void aSystemIsHeldToItsPeriodAndItsRun() {
    Run.of("analyze --require-ii 5/3", ECHO).succeeded();
    Run run = Run.of("sim --require-ii 1.6 --require-cycles 10 --require-area 1", ECHO);

    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err())
        .contains("every 5/3 cycles (exact), but --require-ii allows 8/5", "note: the loop through")
        .contains("--require-cycles allows 10", "--require-area allows 1");
  }

  @Test
  void theReportNamesTheCallThatFailed() throws Exception {
    long first = sim("").json().at("/calls/0/cycles").asLong();

    assertThat(sim("--require-cycles 9 --max-cycles " + (first + 10)).exitCode()).isEqualTo(3);
    assertThat(JUnitFile.read(junit).verdicts())
        .containsOnly(
            entry("build", "passed"),
            entry("call 1", "passed"),
            entry("call 2", "failure"),
            entry("simulation", "failure"),
            entry("cycles", "skipped"));
  }

  @Test
  void veryManyCallsShareACaseUpToTheOneThatFails() throws Exception {
    Files.writeString(source, "int k(int x) { return x; } int main(void) { for (;;) k(1); }");

    assertThat(sim("--max-cycles 30000").exitCode()).isEqualTo(3);
    assertThat(List.copyOf(JUnitFile.read(junit).verdicts().entrySet()).subList(10_000, 10_003))
        .containsExactly(
            entry("call 10000", "passed"),
            entry("calls 10001 to 15000", "passed"),
            entry("call 15001", "failure"));
  }

  @Test
  void aMainThatFailsBlamesNoCall() throws Exception {
    assertThat(sim("-USTATUS -DSTATUS=7").exitCode()).isEqualTo(3);
    assertThat(JUnitFile.read(junit).verdicts())
        .contains(entry("call 3", "passed"), entry("simulation", "failure"));
  }

  @Test
  void rejectedInputReplacesAReportOfSuccess() throws Exception {
    compile("").succeeded();
    String before = Files.readString(verilog);

    assertThat(compile("-USTATUS").exitCode()).isEqualTo(1);
    assertThat(JUnitFile.read(junit).verdicts()).containsOnly(entry("build", "error"));
    assertThat(JUnitFile.read(junit).text()).contains("k.c:14:10: error:", "STATUS");
    assertThat(verilog).hasContent(before);
    assertThat(Run.of("compile", source, "--junit", source).exitCode()).isEqualTo(1);
    assertThat(source).hasContent(SOURCE);
  }

  @ParameterizedTest
  @CsvSource({
    "compile --require-ii 0.5, a number from 1",
    "compile --require-ii 3/0, a number from 1",
    "compile --require-cycles 0, at least 1",
    "compile --require-area lut=3, did you mean 'luts'?",
    "compile --require-area luts=-1, a number of LUTs",
    "compile -E --require-area 5, one circuit",
    "explore --require-ii 1, one circuit"
  })
  void aRequirementThatMeansNothingIsWrongUsage(String command, String message) {
    Run run = Run.of(command, source);

    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  private Run compile(String options) {
    return Run.of("compile", OPTIONS, options, source, "-o", verilog, "--junit", junit);
  }

  private Run sim(String options) {
    return Run.of("sim --json -", OPTIONS, options, source, "--junit", junit);
  }
}
