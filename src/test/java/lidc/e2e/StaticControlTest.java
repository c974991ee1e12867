package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class StaticControlTest {
  private static final String STATIC = " --control static ";
  private static final int SEEDS = Integer.getInteger("lidc.systems", 12);

  @TempDir Path folder;

  static Stream<Path> examples() {
    return Stream.of("feedback", "reconvergent", "resampler", "two_clocks", "arithmetic")
        .map(StaticControlTest::example);
  }

  static IntStream seeds() {
    return IntStream.range(0, SEEDS);
  }

  // cosim fails unless every port is the same at every clock edge, and each stream is the
  // reference's.
  @ParameterizedTest
  @MethodSource("examples")
  void anExampleKeepsItsStreamsAndItsThroughput(Path example) throws IOException {
    JsonNode run = Run.of("cosim --iterations 64 --json -" + STATIC, example).succeeded().json();
    JsonNode stalled =
        Run.of(
                "cosim --iterations 64 --json - --stall 0.4 --jitter 1 --reset async-low" + STATIC,
                example)
            .succeeded()
            .json();
    assertThat(run.get("throughput"))
        .isEqualTo(Run.of("analyze --json -", example).json().get("throughput"));
    assertThat(stalled.at("/streams/y/values")).isNotEmpty().isEqualTo(run.at("/streams/y/values"));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void anExampleIsLintClean(Path example) throws Exception {
    Run.of("compile -Werror" + STATIC + "-o", folder.resolve("out.v"), example).succeeded();
    Run.assertLintClean(folder);
    Run.tool(
            folder,
            "yosys",
            "-q",
            "-p",
            "read_verilog out.v; hierarchy -auto-top; proc; flatten; opt_clean; check -assert")
        .succeeded();
  }

  @Test
  void verilatorMatchesTheSimulator() {
    Run.of("cosim --simulator verilator --stall 0.3 --packet 7" + STATIC, example("arithmetic"))
        .succeeded();
  }

  @ParameterizedTest
  @MethodSource("lidc.e2e.SystemsTest#table")
  void theVerilogFiresByTheKnownWords(Path system) throws IOException {
    JsonNode analysis = Run.of("analyze --schedule --json -" + STATIC, system).succeeded().json();
    Path waveform = folder.resolve("run.vcd");
    Run.of("cosim --iterations 60" + STATIC + "--vcd", waveform, system).succeeded();
    for (String line : Files.readAllLines(system)) {
      String[] words = line.split(" ", -1);
      if (line.startsWith("// word ")) {
        assertThat(SystemsTest.unrolled(analysis.get("schedule").get(words[2]).asText()))
            .isEqualTo(SystemsTest.unrolled(words[3]));
        assertThat(Waveforms.afterReset(waveform, words[2] + "_fire"))
            .startsWith(SystemsTest.unrolled(words[3]));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aRandomSystemKeepsItsStreamsAndReachesTheThroughputOfAnalysis(int seed) throws IOException {
    String text = RandomSystemsTest.system(seed);
    Path system = write(text);
    // Only the optimiser finds the trip count of the loop in Rounds.
    String level = seed % 3 == 0 && !text.contains("Rounds") ? " -O0" : " -O2";
    JsonNode run =
        Run.of("sim --iterations 1200 --json -" + STATIC + level, system).succeeded().json();
    assertThat(run.get("throughput"))
        .as(text)
        .isEqualTo(Run.of("analyze --json -" + level, system).json().get("throughput"));
    Run.of(
            "sim --stall 0.5 --iterations 60"
                + (seed % 2 == 0 ? " --packet 11" : "")
                + STATIC
                + level,
            system)
        .succeeded();
  }

  @Test
  void theDataSheetTellsWhatThePortsDo() throws IOException {
    Path system = example("resampler");
    JsonNode sheet =
        Run.of("analyze --json -" + STATIC, system).succeeded().json().get("data_sheet");
    Path waveform = folder.resolve("run.vcd");
    Run.of("sim" + STATIC + "--vcd", waveform, system).succeeded();
    String output = sheet.at("/ports/y/word").asText();
    assertThat(Waveforms.afterReset(waveform, "x_ready"))
        .startsWith(SystemsTest.unrolled(sheet.at("/ports/x/word").asText()));
    assertThat(Waveforms.afterReset(waveform, "y_valid")).startsWith(SystemsTest.unrolled(output));
    assertThat(List.of(sheet.get("k").asInt(), sheet.get("p").asInt())).containsExactly(1, 6);
    assertThat(
            Waveforms.afterReset(waveform, "y_valid").lastIndexOf('1')
                - Waveforms.afterReset(waveform, "flush").indexOf('1'))
        .isBetween(1, sheet.get("flush_time").asInt());
    assertThat(Run.of("compile -o -" + STATIC, system).succeeded().out())
        .contains("// out y: " + output, "// k = 1, p = 6");
  }

  @Test
  void eachTransactionStartsFromTheInitialState() throws IOException {
    Files.copy(Run.SYSTEMS.resolve("blocks.c"), folder.resolve("blocks.c"));
    Path echo =
        write(
            Files.readString(example("feedback"))
                .replace(
                    "in x: 16 signed;", "in x: 16 signed = 64, -8, 0, 0, 0, 32, 0, 0, 0, 1, 5;"));
    assertThat(Run.of("sim" + STATIC, echo).succeeded().out())
        .isEqualTo("y = 64, -8, 0, 16, -2, 32, 4, -1, 8, 2, 4\n");
    assertThat(
            Run.of("cosim --packet 5 --stall 0.3 --reset async-low" + STATIC, echo)
                .succeeded()
                .out())
        .isEqualTo("y = 64, -8, 0, 16, -2, 32, 0, 0, 8, 1, 5\n");
  }

  @Test
  void anOutputThatDependsOnNoInputGoesOnAfterTheFlush() throws IOException {
    Path system =
        withNodes(
            "system S { in x: 8 = 1, 2;  out y: 8;  out z: 8;  n: Node0;  x -> y;  n.result -> z; }");
    assertThat(Run.of("sim" + STATIC, system).succeeded().out())
        .startsWith("y = 1, 2\nz = 37, 74, 111, 148, 185, 222, 3, 40,");
  }

  // The last firings of 'r' reach no output, but they change an array that reset leaves alone.
  @Test
  void aTransactionEndsOnlyWhenEveryBlockHasFired() throws IOException {
    Path system =
        withNodes(
            "system S { in x: 8;  out y: 8;  n: Node2;  r: Rounds;  x -> n.a;  n.result -> y;\n"
                + "n.result -> r.a { latency 3; }  r.result -> n.b { tokens 1, 2, 3; } }");
    Run.of("sim --iterations 40 --packet 6" + STATIC, system).succeeded();
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "5, 1, 1", "8, 3, 1", "4, 3, 3"})
  void aBlockThatCannotStallStaysRightWhileTheIslandIsFrozen(int latency, int interval, int hold)
      throws IOException {
    Files.copy(SystemsTest.OWN.resolve("stub.v"), folder.resolve("stub.v"));
    Path system =
        write(
            "lid 1\nblock Stub(LATENCY = "
                + latency
                + ", HOLD = "
                + hold
                + ") = fixed \"stub.v\" stub { in a: 8;  out y: 8;  start go;"
                + " latency LATENCY;  hold HOLD;  interval "
                + interval
                + "; }\nsystem S { in x: 8 = 1, 2, 3, 255, 9;  out y: 8;  s: Stub;  x -> s.a;  s.y -> y; }");
    assertThat(Run.of("cosim --iterations 10 --stall 0.6" + STATIC, system).succeeded().out())
        .isEqualTo("y = 2, 3, 4, 0, 10, 2, 3, 4, 0, 10\n");
  }

  @Test
  void aPrimedRegisterGivesItsResetValueFirst() throws IOException {
    Files.copy(Run.SYSTEMS.resolve("arithmetic.v"), folder.resolve("arithmetic.v"));
    Path system =
        write(
            "lid 1\nblock Sum = stallable \"arithmetic.v\" accumulator { in x: 16;  out total: 16;  registered;  primed; }\n"
                + "system S { in x: 16 = 1, 2, 3;  out y: 16;  s: Sum;  x -> s.x;  s.total -> y { latency 3;  tokens 9; } }");
    assertThat(Run.of("cosim --stall 0.3" + STATIC, system).succeeded().out())
        .isEqualTo("y = 9, 0, 1, 3, 6\n");
  }

  // The bench fails if a neighbour with a pace has to wait.
  @Test
  void synchronousNeighboursKeepTheirPaceThroughAFifoOfTheSizeThatTheWordsNeed()
      throws IOException {
    Path system =
        withNodes(
            "system S { in x: 8 steady every 8;  out y: 8 steady every 2;  a: Up;  b: Up;\n x -> a.a;  a.result -> b.a;  b.result -> y; }");
    JsonNode port =
        Run.of("analyze --json -" + STATIC, system).succeeded().json().at("/data_sheet/ports/y");
    JsonNode run = Run.of("cosim --json -" + STATIC, system).succeeded().json().at("/streams/y");
    assertThat(run.get("rate").asText()).isEqualTo("1/2");
    assertThat(run.get("first_cycle")).isEqualTo(port.get("first_cycle"));
    assertThat(port.get("neighbour").asText()).isEqualTo("synchronous");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "steady every 1 | steady         | but the rest of the system moves one there only every 2 cycles",
        "steady every 2 |                | but 'y' can freeze the system for any time",
        "steady every 4 | steady every 3 | only every 6 cycles"
      })
  void aPaceThatCannotBeKeptIsRefused(String input, String output, String message)
      throws IOException {
    Run run =
        Run.of(
            "compile -o -" + STATIC,
            withNodes(
                "system S { in x: 8 "
                    + input
                    + ";  out y: 8 "
                    + Objects.toString(output, "")
                    + ";  a: Up;  x -> a.a;  a.result -> y; }"));
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains("s.lid:3:", "'x' moves a token every", message);
  }

  @ParameterizedTest
  @CsvSource({
    "4, 12 phase 1 from a, steady, false",
    "12, 4 phase 3 from a, steady, false",
    "6, 4 from a, steady, false",
    "5, 50 from a, steady, false",
    "4, 12 from a, '', true",
    "5, 7.3, steady, true",
    "7.3, 5 phase 2, '', true"
  })
  void onlyARelatedClockThatNothingFreezesGoesWithoutBackPressure(
      String first, String second, String output, boolean backPressure) throws IOException {
    Path system =
        withNodes(
            "system S { clock a period "
                + first
                + ";  clock b period "
                + second
                + ";  in x: 8 on a;  out y: 8 on b "
                + output
                + ";  n: Node1 on a;  d: Down on b;  x -> n.a;  n.result -> d.a { latency 2;  tokens 7; }  d.result -> y; }");
    assertThat(
            Run.of("analyze --json -" + STATIC, system)
                .succeeded()
                .json()
                .at("/data_sheet/wires/1/back_pressure")
                .asText())
        .isEqualTo(Boolean.toString(backPressure));
    Run.of("sim --iterations 100" + STATIC, system).succeeded();
    Run.of("sim --iterations 100 --stall 0.3 --jitter 2" + STATIC, system).succeeded();
  }

  @Test
  void timingThatDependsOnDataIsRefusedByName() throws IOException {
    Files.writeString(
        folder.resolve("f.c"),
        "int steps(unsigned a) {\n  int n = 0;\n  for (; a > 1; a /= 3) n++;\n  return n;\n}\n");
    Run loop =
        Run.of(
            "compile -o -" + STATIC,
            write(
                "lid 1\nblock F = c \"f.c\" steps;\nsystem S { in x: 32;  out y: 32;\n  f: F;  x -> f.a;  f.result -> y; }"));
    Run mesh = Run.of("analyze" + STATIC, example("mesh"));
    assertThat(List.of(loop.exitCode(), mesh.exitCode())).containsOnly(1);
    assertThat(loop.err()).contains("s.lid:4:3: error:", "that of 'f' varies", "f.c:3");
    assertThat(mesh.err()).contains("that of 'router[0][0]' varies: it has handshakes of its own");
  }

  @Test
  void aPeriodTooLongToBuildIsRefused() throws IOException {
    Run run =
        Run.of(
            "compile -o -" + STATIC,
            write(
                "lid 1\nsystem S { clock a period 100.003;  clock b period 100.019;  in x: 8 on a;  out y: 8 on b;  x -> y; }"));
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains("s.lid:2:", "too long to build");
  }

  @Test
  void eachPointOfTheFrontierIsBuiltAgainByItsOptions() throws IOException {
    JsonNode points =
        Run.of("explore --json -" + STATIC, example("reconvergent"))
            .succeeded()
            .json()
            .get("points");
    assertThat(points.size()).isGreaterThan(1);
    for (JsonNode point : points) {
      JsonNode built =
          Run.of(
                  "compile --json - -o /dev/null " + point.get("options").asText(),
                  example("reconvergent"))
              .succeeded()
              .json();
      assertThat(built.get("throughput")).isEqualTo(point.get("throughput"));
      assertThat(built.at("/area/flip_flops")).isEqualTo(point.get("flip_flops"));
    }
  }

  @Test
  void theOptionsTakeASystem() {
    Run run = Run.of("compile -o -" + STATIC, Run.example("dot_product"));
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains("take a system");
    assertThat(Run.of("sim --packet 4", example("feedback")).exitCode()).isEqualTo(2);
    assertThat(Run.of("sim --packet 4" + STATIC, example("two_clocks")).err())
        .contains("cannot run transactions");
  }

  private static Path example(String name) {
    return Run.SYSTEMS.resolve(name + ".lid");
  }

  private Path withNodes(String system) throws IOException {
    return write("lid 1\nimport \"" + SystemsTest.OWN.resolve("nodes.lid") + "\";\n" + system);
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("s.lid"), text);
  }
}
