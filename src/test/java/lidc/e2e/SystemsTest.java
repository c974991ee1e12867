package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SystemsTest {
  static final Path OWN = Run.ROOT.resolve("src/test/systems");

  @TempDir Path folder;

  static List<Path> examples() throws IOException {
    return systemsIn(Run.SYSTEMS).toList();
  }

  /** The files that give their throughput and words in comments. */
  static List<Path> table() throws IOException {
    var rows = new ArrayList<Path>();
    for (Path file : systemsIn(OWN).toList()) {
      if (Files.readString(file).contains("// word ")) {
        rows.add(file);
      }
    }
    assertThat(rows).hasSize(7);
    return rows;
  }

  private static Stream<Path> systemsIn(Path home) throws IOException {
    try (Stream<Path> files = Files.list(home)) {
      return files.filter(file -> file.toString().endsWith(".lid")).sorted().toList().stream();
    }
  }

  // cosim fails unless every port is the same at every clock edge.
  @ParameterizedTest
  @MethodSource("examples")
  void anExampleKeepsItsStreamsInIcarusAndUnderStalls(Path example) {
    String plain = Run.of("cosim --iterations 20", example).succeeded().out();

    assertThat(
            Run.of("cosim --iterations 20 --stall 0.4 --jitter 1 --reset async-low", example)
                .succeeded()
                .out())
        .isEqualTo(plain);
  }

  @ParameterizedTest
  @ValueSource(strings = {"two_clocks", "arithmetic"})
  void verilatorMatchesTheSimulator(String name) {
    Run.of("cosim --simulator verilator --stall 0.3", Run.SYSTEMS.resolve(name + ".lid"))
        .succeeded();
  }

  @ParameterizedTest
  @MethodSource("examples")
  void anExampleIsLintClean(Path example) throws Exception {
    Run.of("compile -Werror -o", folder.resolve("out.v"), example).succeeded();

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
  void theEchoComputesWhatItsEquationSays() throws IOException {
    Files.copy(Run.SYSTEMS.resolve("blocks.c"), folder.resolve("blocks.c"));
    Path echo =
        write(
            Files.readString(Run.SYSTEMS.resolve("feedback.lid"))
                .replace("in x: 16 signed;", "in x: 16 signed = 64, -8, 0, 0, 0, 0, 0, 1;"));

    assertThat(Run.of("sim", echo).succeeded().out()).isEqualTo("y = 64, -8, 0, 16, -2, 0, 4, 0\n");
  }

  @ParameterizedTest
  @MethodSource("table")
  void theVerilogFiresByTheKnownWords(Path system) throws IOException {
    JsonNode analysis = Run.of("analyze --schedule --json -", system).succeeded().json();
    Path waveform = folder.resolve("run.vcd");
    JsonNode run =
        Run.of("cosim --iterations 60 --json - --vcd", waveform, system).succeeded().json();

    for (String line : Files.readAllLines(system)) {
      String[] words = line.split(" ", -1);
      if (line.startsWith("// throughput ")) {
        assertThat(analysis.get("throughput").asText())
            .isEqualTo(words[2])
            .isEqualTo(run.get("throughput").asText());
      } else if (line.startsWith("// word ")) {
        assertThat(unrolled(analysis.get("schedule").get(words[2]).asText()))
            .isEqualTo(unrolled(words[3]));
        assertThat(Waveforms.afterReset(waveform, words[2] + "_fire"))
            .startsWith(unrolled(words[3]));
      }
    }
  }

  @Test
  void aDeadCycleIsNamedAtItsLines() throws IOException {
    Path system = OWN.resolve("dead_ring.lid");
    Run compiled = Run.of("compile -o", folder.resolve("out.v"), system);
    Run analysed = Run.of("analyze --json -", system);

    assertThat(compiled.exitCode()).isEqualTo(1);
    assertThat(compiled.err())
        .containsPattern("dead_ring.lid:1[12]:3: error: deadlock")
        .contains("lacks tokens", "'A' waits for 'B'");
    assertThat(analysed.exitCode()).isEqualTo(3);
    assertThat(analysed.json().get("deadlock").asBoolean()).isTrue();
  }

  @Test
  void inconsistentRatesAreNamedAtTheirLines() throws IOException {
    Run run =
        Run.of(
            "compile -o -",
            withNodes(
                """
        system S {
          in x: 8;  out y: 8;
          half: Down;  join: Node2;
          x -> half.a;
          x -> join.a;
          half.result -> join.b;
          join.result -> y;
        }
        """));

    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err())
        .containsPattern("s.lid:[678]:3: error: the rates are inconsistent")
        .contains("'half' takes 2");
  }

  @ParameterizedTest
  @CsvSource({
    "-O0, 2/5",
    "'', 1",
    "--equalise, 1",
    "--size-buffers --throughput 2/3, 7/10",
    "--buffer-budget 7, 3/5"
  })
  void queuesAndStationsWinBackWhatBackPressureLost(String options, String throughput)
      throws IOException {
    Path system = Run.SYSTEMS.resolve("reconvergent.lid");

    assertThat(
            Run.of("analyze --json - " + options, system)
                .succeeded()
                .json()
                .get("throughput")
                .asText())
        .isEqualTo(throughput);
    assertThat(
            Run.of("sim --json - " + options, system).succeeded().json().get("throughput").asText())
        .isEqualTo(throughput);
  }

  @Test
  void aWireMayGrowByItsSlackAndNoFurther() throws IOException {
    String text =
        """
        system S { out y: 8;  a: Node2;  b: Node1;  c: Node1;
        a.result -> b.a { latency 3;  tokens 0; }  b.result -> a.a { tokens 0; }
        free: a.result -> c.a { latency N;  tokens 0; }  c.result -> a.b { tokens 0; }  a.result -> y; }""";
    JsonNode slack =
        Run.of("analyze --json -", withNodes(text.replace(" N;", " 0;")))
            .succeeded()
            .json()
            .get("slack");

    assertThat(slack.get("free").asText()).isEqualTo("3");
    assertThat(slack.get("a.result->b.a").asText()).isEqualTo("0");
    assertThat(slack.get("a.result->y").asText()).isEqualTo("inf");
    assertThat(
            Run.of("sim --json -", withNodes(text.replace(" N;", " 3;")))
                .json()
                .get("throughput")
                .asText())
        .isEqualTo("2/5");
    assertThat(
            Run.of("sim --json -", withNodes(text.replace(" N;", " 4;")))
                .json()
                .get("throughput")
                .asText())
        .isEqualTo("1/3");
  }

  @ParameterizedTest
  @CsvSource({"1, 1/8", "2, 1/4", "4, 1/2", "7, 7/8", "8, 1"})
  void aSmallCreditQueueCostsWhatAnalysisSaysAndGetsAWarning(int queue, String throughput)
      throws IOException {
    Path system =
        withNodes(
            "system S { in x: 8;  out y: 8;  x -> y { link credit;  latency 3;  queue "
                + queue
                + "; } }");
    Run run = Run.of("sim --json -", system).succeeded();

    assertThat(run.json().get("throughput").asText())
        .isEqualTo(throughput)
        .isEqualTo(Run.of("analyze --json -", system).json().get("throughput").asText());
    assertThat(run.err().contains("is too small: its link needs 8 slots")).isEqualTo(queue < 8);
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1", "5, 1, 1", "8, 3, 1", "4, 3, 3"})
  void aBlockThatCannotStallKeepsItsContractInItsWrapper(int latency, int interval, int hold)
      throws IOException {
    Files.copy(OWN.resolve("stub.v"), folder.resolve("stub.v"));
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
    JsonNode run = Run.of("sim --iterations 60 --json -", system).succeeded().json();

    assertThat(run.get("throughput").asText()).isEqualTo(interval == 1 ? "1" : "1/" + interval);
    // The two links and the wrapper's queue take a cycle each.
    assertThat(run.at("/streams/y/first_cycle").asInt()).isEqualTo(latency + 3);
    assertThat(Run.of("cosim --iterations 10 --stall 0.6", system).succeeded().out())
        .isEqualTo("y = 2, 3, 4, 0, 10, 2, 3, 4, 0, 10\n");
  }

  @ParameterizedTest
  @CsvSource({"1, 10, 0.3", "10, 1, 0.7", "3, 7, 2.9", "5, 5, 0"})
  void aCrossingKeepsTheStreamAndTheRateOfItsSlowerSide(int from, int to, double phase)
      throws IOException {
    Path system =
        withNodes(
            "system S { clock a period "
                + 5 * from
                + ";  clock b period "
                + 5 * to
                + " phase "
                + phase
                + ";\n"
                + "in x: 8 on a = 1, 2, 3, 4, 5;  out y: 8 on b;  x -> y { latency 1;  tokens 9; } }");
    JsonNode analysis = Run.of("analyze --json -", system).succeeded().json();

    assertThat(Run.of("sim --iterations 200 --json -", system).succeeded().json().get("throughput"))
        .isEqualTo(analysis.get("throughput"));
    assertThat(analysis.get("throughput").asText()).isEqualTo(from >= to ? "1" : from + "/" + to);
    assertThat(Run.of("sim --iterations 10 --jitter 2 --stall 0.5", system).succeeded().out())
        .isEqualTo("y = 9, 1, 2, 3, 4, 5, 1, 2, 3, 4, 5\n");
  }

  @Test
  void aBlockWhoseResultsDependOnTimingIsCaught() throws IOException {
    Files.writeString(
        folder.resolve("clock.v"),
        """
        module stamp (input wire clk, input wire rst, input wire en, input wire [7:0] a, output reg [7:0] y);
          always @(posedge clk) y <= rst ? 8'd0 : y + 8'd1;
        endmodule
        """);
    Run run =
        Run.of(
            "sim",
            write(
                "lid 1\nblock Stamp = stallable \"clock.v\" stamp { in a: 8;  out y: 8; }\nsystem S { in x: 8;\n out y: 8;  s: Stamp;  x -> s.a { latency 2; }  s.y -> y; }"));

    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).contains("s.lid:4:", "mismatch in token 0 of 'y': expected 1", "got 3");
  }

  @Test
  void eachPointOfTheFrontierIsBuiltAgainByItsOptions() throws IOException {
    Path system = Run.SYSTEMS.resolve("reconvergent.lid");
    JsonNode points = Run.of("explore --json -", system).succeeded().json().get("points");

    assertThat(points.size()).isGreaterThan(3);
    for (JsonNode point : points) {
      JsonNode built =
          Run.of("compile --json - -o /dev/null " + point.get("options").asText(), system)
              .succeeded()
              .json();
      assertThat(built.get("throughput")).isEqualTo(point.get("throughput"));
      assertThat(built.at("/area/luts")).isEqualTo(point.get("luts"));
    }
  }

  @Test
  void aPartitionInABlockGetsAWarning() throws IOException {
    Files.writeString(
        folder.resolve("seen.c"),
        """
        int seen(int x) {
          static int counts[16];
        #pragma HLS array_partition variable=counts cyclic factor=2
          return counts[x & 15]++;
        }
        """);
    Path system =
        write(
            """
            lid 1
            block Seen = c "seen.c" seen;
            system Top { in x: 32; out y: 32; s: Seen; x -> s.x; s.result -> y; }
            """);

    assertThat(Run.of("compile -o /dev/null", system).succeeded().err())
        .contains("warning: pragma 'array_partition' has no effect on 'counts'");
  }

  static String unrolled(String word) {
    String[] parts = word.split("[()]", -1);
    return (parts[0] + parts[1].repeat(40)).substring(0, 40);
  }

  private Path withNodes(String system) throws IOException {
    return write("lid 1\nimport \"" + OWN.resolve("nodes.lid") + "\";\n" + system);
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("s.lid"), text);
  }
}
