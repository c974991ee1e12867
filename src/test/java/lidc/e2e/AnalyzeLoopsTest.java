package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AnalyzeLoopsTest {
  private static final int CYCLES_COMPARED = 60;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s += a[i] * b[i];",
        "s = s * a[i] + 1;",
        "s += a[i] + a[2 * i] + a[3 * i];",
        "_Pragma(\"lidc queue off\") b[a[i] & 7] += 1;",
        "_Pragma(\"lidc speculate off\") if (a[i] * a[i] == 77) break; s++;"
      })
  void theWordsHaveTheSimulatedRateAndAreThoseOfTheWaveform(String body) throws IOException {
    Path source = kernel(body);
    Path waveform = folder.resolve("k.vcd");
    // The counter has no registers, so it fires when its result is taken.
    JsonNode elastic = scheduleAtTheSimulatedRate(Run.ELASTIC, source, waveform);
    String word = elastic.get("schedule").get("for_line2_i_add").asText();
    assertThat(transfers(waveform, "for_line2_i_add").replaceFirst("^0+", ""))
        .startsWith(unrolled(word).replaceFirst("^0+", ""));
    assertThat(elastic.get("unit_lines").get("for_line2_i_add").asInt()).isEqualTo(2);

    // The first pulse of a static loop marks the cycle from which its words count.
    JsonNode fixed = scheduleAtTheSimulatedRate("", source, waveform);
    assertThat(fixed.at("/loops/0/control").asText()).isEqualTo("static");
    int start = Waveforms.afterReset(waveform, "for_line2_cycle0").indexOf('1');
    assertThat(Waveforms.afterReset(waveform, "a_ren").substring(start))
        .startsWith(together(fixed.get("schedule"), "for_line2_a_load"));
  }

  private static JsonNode scheduleAtTheSimulatedRate(String options, Path source, Path waveform)
      throws IOException {
    JsonNode report = analyze("--schedule " + options, source);
    long more = cycles(options, source, 200, waveform) - cycles(options, source, 100, waveform);
    assertThat(report.get("k")).isNotEmpty();
    for (JsonNode k : report.get("k")) {
      assertThat(more * k.asLong()).isEqualTo(100 * report.get("p").asLong());
    }
    return report;
  }

  @Test
  void aBufferBesideAPipelineHoldsATokenForEachOfItsStages() throws IOException {
    JsonNode report =
        analyze("--schedule --latency mul=6 " + Run.ELASTIC, kernel("b[i] = a[i] * s;"));
    assertThat(report.get("schedule").get("for_line2_b_store").asText()).endsWith("0000000(1)");
    assertThat(report.get("peak_occupancy")).anyMatch(peak -> peak.asInt() == 7);
    assertThat(report.get("peak_occupancy")).allMatch(peak -> peak.asInt() <= 7);
  }

  @Test
  void aLongPeriodIsSummarised() throws IOException {
    Path source = kernel("s = s / a[i] / b[i] / (i + 1) / n;");
    Run run = Run.of("analyze --json - --schedule --latency div=110", source).succeeded();
    assertThat(run.json().get("summarised").asBoolean()).isTrue();
    assertThat(run.json().get("p").asInt()).isGreaterThan(400);
    assertThat(run.err()).contains("too long to print");
  }

  @Test
  void eachLoopHasItsScheduleAndTheSlowestIsAtTheTop() throws IOException {
    JsonNode report =
        analyze(
            "--schedule",
            kernel(
                "b[i] = 0; }\nfor (int i = 0; i < n; i++) { _Pragma(\"HLS unroll off\") s *= a[i];"));
    JsonNode loops = report.get("loops");
    assertThat(loops.get(0).get("p").asInt()).isEqualTo(1);
    assertThat(report.get("p").asInt()).isEqualTo(3);
    assertThat(report.get("schedule")).isEqualTo(loops.get(1).get("schedule"));
    assertThat(report.get("repetitions").get("for_line3_s_mul").asInt()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", Run.ELASTIC})
  void onlyChannelsOffTheRecurrenceHaveSlack(String options) throws IOException {
    JsonNode slack = analyze("--slack " + options, kernel("s = s * a[i] + 1;")).get("slack");
    assertThat(slack.get("for_line2_mul").asText()).isEqualTo("0");
    assertThat(slack.get("for_line2_a_load_done").asText()).isEqualTo("inf");
    assertThat(slack).anyMatch(latency -> latency.asInt() > 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "s = s * a[i] + 1;                | | recurrence | a faster mul, of latency 2 | 2",
        "s += a[i] + a[2 * i] + a[3 * i]; | | memory port | second read port | 2",
        "s += a[a[i] & 255];              | | memory port | second read port | 1",
        "b[i] = s; b[i + 500] = i;        | | memory port | second write port | 1",
        "b[a[i] & 7] += 1; | --skip-pass build-queues | memory order | to 'b' independent | 1",
        "s = a[(s + n) & 255] + i;        | | recurrence | one register less | 1",
        "s += a[i] * b[i]; | --buffer-budget 12 | back-pressure | slots for its best rate | 1"
      })
  void theBestChangeAnswersTheLimit(
      String body, String options, String limit, String text, String interval) throws IOException {
    for (String control : List.of("", Run.ELASTIC)) {
      JsonNode report = analyze(Objects.toString(options, "") + " " + control, kernel(body));
      assertThat(report.get("limited_by").asText()).as(control).isEqualTo(limit);
      JsonNode change = report.get("best_change");
      assertThat(change.get("text").asText()).as(control).contains(text);
      assertThat(change.get("period").asText()).as(control).isEqualTo(interval);
      assertThat(change.get("line").asInt()).isEqualTo(2);
    }
  }

  @Test
  void sizingBuffersLeavesAnOuterLoopTheIntervalOfItsInnerOne() throws IOException {
    assertThat(analyze("--size-buffers -Os", Run.example("fir")).at("/loops/0/ii").asInt())
        .isEqualTo(16);
  }

  @Test
  void aLoopAtFullRateGetsNoAdvice() throws IOException {
    assertThat(analyze("", kernel("s += a[i];")).has("best_change")).isFalse();
  }

  private static JsonNode analyze(String options, Path source) throws IOException {
    return Run.of("analyze --json - " + options, source).succeeded().json();
  }

  private Path kernel(String body) throws IOException {
    return Files.writeString(
        folder.resolve("k.c"),
        "int k(int a[512], int b[1024], int n, int s) {\nfor (int i = 0; i < n; i++) { "
            + body
            + " }\nreturn s; }\n");
  }

  private static long cycles(String options, Path source, int n, Path waveform) throws IOException {
    return Run.of("sim --json - --arg s=1 --arg n=" + n, options, "--vcd", waveform, source)
        .succeeded()
        .json()
        .get("cycles")
        .asLong();
  }

  /** The cycles in which any unit fires whose name starts so. */
  private static String together(JsonNode schedule, String prefix) {
    char[] any = "0".repeat(CYCLES_COMPARED).toCharArray();
    for (Map.Entry<String, JsonNode> unit : schedule.properties()) {
      String word = unrolled(unit.getValue().asText());
      for (int i = 0; unit.getKey().startsWith(prefix) && i < any.length; i++) {
        any[i] = word.charAt(i) == '1' ? '1' : any[i];
      }
    }
    return new String(any);
  }

  private static String unrolled(String word) {
    String[] parts = word.split("[()]", -1);
    return (parts[0] + parts[1].repeat(CYCLES_COMPARED)).substring(0, CYCLES_COMPARED);
  }

  /** For each rising edge of the clock, whether a channel was valid and ready before it. */
  private static String transfers(Path waveform, String channel) throws IOException {
    var codes = new HashMap<String, String>();
    var high = new HashSet<String>();
    var word = new StringBuilder();
    boolean passes = false;
    for (String line : Files.readAllLines(waveform)) {
      String[] parts = line.split(" ", -1);
      if (parts[0].equals("$var")) {
        codes.putIfAbsent(parts[4], parts[3]);
      } else if (line.startsWith("#")) {
        passes =
            high.contains(codes.get(channel + "_valid"))
                && high.contains(codes.get(channel + "_ready"));
      } else if (line.equals("1" + codes.get("clk"))) {
        word.append(passes ? '1' : '0');
      } else if (line.startsWith("1")) {
        high.add(line.substring(1));
      } else if (line.startsWith("0")) {
        high.remove(line.substring(1));
      }
    }
    return word.toString();
  }
}
