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

class AnalyzeTest {
  private static final Path DECIMATOR = Run.ROOT.resolve("examples/decimator.xml");

  @TempDir Path folder;

  @Test
  void aGraphGetsItsExactRateAndWhatLimitsIt() throws IOException {
    JsonNode report = Run.of("analyze --json -", DECIMATOR).succeeded().json();
    assertThat(report.get("period").asText()).isEqualTo("8");
    assertThat(report.get("throughput").asText()).isEqualTo("1/8");
    assertThat(report.get("deadlock").asBoolean()).isFalse();
    assertThat(report.get("repetitions").toString())
        .isEqualTo("{\"source\":6,\"filter\":2,\"sink\":1}");
    assertThat(report.get("critical_cycle").toString()).isEqualTo("[\"filter\"]");
    assertThat(report.get("limited_by").asText()).isEqualTo("slow unit");
    assertThat(report.get("slack").toString())
        .isEqualTo("{\"samples\":\"inf\",\"filtered\":\"inf\",\"clock\":\"0\",\"state\":\"0\"}");
    assertThat(report.get("best_change").get("period").asText()).isEqualTo("6");
  }

  @Test
  void theSizedBuffersHoldTheSchedule() throws IOException {
    JsonNode report =
        Run.of("analyze --json - --size-buffers --exact --schedule", DECIMATOR).succeeded().json();
    assertThat(report.get("minimal").asBoolean()).isTrue();
    assertThat(report.get("peak_occupancy")).isEqualTo(report.get("buffers"));
    assertThat(report.get("total_slots").asInt()).isEqualTo(12);
    assertThat(report.get("p").asInt()).isEqualTo(8);
    assertThat(report.get("schedule").get("filter").asText())
        .matches("0001[01]*\\((1000|0100|0010|0001)\\1\\)");
    assertThat(Run.of("analyze --size-buffers", DECIMATOR).succeeded().out())
        .contains("12 slots")
        .doesNotContain("minimum");
  }

  @Test
  void aLowerRateNeedsFewerSlotsAndAHigherOneFails() throws IOException {
    assertThat(
            Run.of("analyze --json - --size-buffers --throughput 0", DECIMATOR)
                .succeeded()
                .json()
                .get("total_slots")
                .asInt())
        .isEqualTo(7);
    Run run = Run.of("analyze --size-buffers --throughput 1/7", DECIMATOR);
    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).contains("the best is 1/8");
  }

  @Test
  void tooFewSlotsLimitAGraphByBackPressure() throws IOException {
    JsonNode report =
        Run.of("analyze --json - --size-buffers --throughput 0", DECIMATOR).succeeded().json();
    assertThat(report.get("sized_limited_by").asText()).isEqualTo("back-pressure");
  }

  @Test
  void aChannelBesideALongerPathIsEqualised() throws IOException {
    JsonNode equalisation =
        Run.of("analyze --json - --schedule", Run.ROOT.resolve("examples/bypass.xml"))
            .succeeded()
            .json()
            .get("equalisation");
    assertThat(equalisation.get("saves").asBoolean()).isTrue();
    assertThat(equalisation.get("added_latency").toString()).isEqualTo("{\"bypass\":1}");
    // The two initial tokens share a channel.
    assertThat(equalisation.get("spare_registers_after").asInt()).isEqualTo(1);
    assertThat(equalisation.get("registers_after").asInt())
        .isLessThan(equalisation.get("registers_before").asInt());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "default=\"true\"><executionTime time=\"4\" | default='1'><executionTime time=' 4 '",
        "</sdf3> | <mapping><tile name='t'><actor name='sink'/></tile></mapping></sdf3>"
      })
  void otherSpellingsOfAGraphGiveItsPeriod(String usual, String other) throws IOException {
    assertThat(Run.of("analyze", edited(usual, other)).succeeded().out()).contains("period: 8,");
  }

  @Test
  void phasesMayBeListedAndRepeated() throws IOException {
    Path graph =
        edited(
            "<port name=\"in\" type=\"in\" rate=\"4\"/>",
            "<port name=\"in\" type=\"in\" rate=\"2*1,6\"/>");
    assertThat(Run.of("analyze", graph).succeeded().out())
        .contains("source 12, filter 4, sink 1", "period: 16,");
  }

  @Test
  void aDeadGraphNamesTheCycleThatLacksTokens() throws IOException {
    Run run =
        Run.of(
            "analyze --json -",
            edited(
                "dstActor=\"filter\" dstPort=\"again\" initialTokens=\"1\"",
                "dstActor=\"filter\" dstPort=\"again\""));
    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.json().get("deadlock").asBoolean()).isTrue();
    assertThat(run.err())
        .contains("graph.xml:23:7: error: deadlock: the cycle through 'state' lacks tokens");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dstActor=\"source\" dstPort=\"again\" | dstActor=\"sink\" dstPort=\"in\" | 21 | the rates are inconsistent",
        "dstActor=\"sink\"                     | dstActor=\"drain\"               | 21 | there is no actor 'drain'",
        "srcPort=\"out\" dstActor=\"sink\"     | srcPort=\"in\" dstActor=\"sink\" | 21 | 'filter' has no output port 'in'",
        "rate=\"4\"                            | rate=\"-4\"                      | 18 | expected a whole number",
        "name=\"state\"                        | name=\"clock\"                   | 23 | already one channel named 'clock'",
        "sdf3 type=\"sdf\"                     | sdf3 type=\"fsmsadf\"            | 3  | not 'fsmsadf'",
        "</sdf>                                | </sfd>                           | 24 | not well-formed"
      })
  void aFaultyGraphIsRejectedAtItsLine(String right, String wrong, int line, String message)
      throws IOException {
    Run run = Run.of("analyze", edited(right, wrong));
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err().lines().findFirst().orElseThrow())
        .contains("graph.xml:" + line + ":", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "rate=\"1\"|rate=\"+1.00\"",
        "</sdf3>|<systemUsage><tile><memory><channel name='state'/></memory></tile></systemUsage></sdf3>",
        "</sdf3>|<settings type='flow'><actor/></settings></sdf3>"
      })
  void whatTheSchemaAllowsLeavesThePeriod(String plain, String other) throws IOException {
    assertThat(Run.of("analyze", edited(plain, other)).succeeded().out()).contains("period: 8,");
  }

  @Test
  void anEntityIsNeverResolved() throws IOException {
    Path rate = Files.writeString(folder.resolve("rate.txt"), "<!-- read -->");
    String declaration =
        "<!DOCTYPE sdf3 [<!ENTITY e SYSTEM \""
            + rate.toUri()
            + "\">]><sdf3 type=\"sdf\" version=\"1.0\">&e;";
    Run run = Run.of("analyze", edited("<sdf3 type=\"sdf\" version=\"1.0\">", declaration));
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains("graph.xml:3:");
  }

  @Test
  void aFunctionGetsTheRateOfItsSlowestInnermostLoop() throws IOException {
    JsonNode report =
        Run.of("analyze --json - -w", Run.ROOT.resolve("src/test/diagnostics/slow_recurrence.c"))
            .succeeded()
            .json();
    assertThat(report.get("throughput").asText()).isEqualTo("1/3");
    assertThat(report.get("critical_cycle").get(0).asText())
        .contains("slow_recurrence.c:5:", "'product'");
  }

  @Test
  void aGraphsBudgetBuysTheLastStepOfItsFrontierThatFits() throws IOException {
    JsonNode points =
        Run.of("explore --json - --exact", DECIMATOR).succeeded().json().get("points");
    assertThat(points.size()).isGreaterThan(2);
    for (JsonNode point : points) {
      JsonNode again =
          Run.of("analyze --json - " + point.get("options").asText(), DECIMATOR).succeeded().json();
      assertThat(again.get("total_slots")).isEqualTo(point.get("slots"));
      JsonNode within =
          Run.of(
                  "analyze --json - --size-buffers --exact --buffer-budget " + point.get("slots"),
                  DECIMATOR)
              .succeeded()
              .json();
      assertThat(within.get("sized_period")).isEqualTo(again.get("sized_period"));
    }
    assertThat(Run.of("analyze --buffer-budget 6", DECIMATOR).err())
        .contains("the least that works is 7");
  }

  private Path edited(String right, String wrong) throws IOException {
    String text = Files.readString(DECIMATOR);
    assertThat(text).contains(right);
    return Files.writeString(folder.resolve("graph.xml"), text.replace(right, wrong));
  }
}
