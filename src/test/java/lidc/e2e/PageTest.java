package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The figures of the report page, as its document has them. */
class PageTest {
  /** Its loop is on line 3, and the recurrence of a product and a sum on line 5. */
  static final String PRODUCT =
      """
      int kernel(const int a[50]) {
        int product = 1;
        for (int i = 0; i < 50; i++) {
          int factor = a[i];
          product = product * factor + 3;
        }
        return product;
      }
      int main(void) {
        int a[50];
        for (int i = 0; i < 50; i++) a[i] = i;
        kernel(a);
        return 0;
      }
      """;

  @TempDir Path folder;

  private Path page() {
    return folder.resolve("page.html");
  }

  private Path product() throws IOException {
    return Files.writeString(folder.resolve("k.c"), PRODUCT);
  }

  private JsonNode document() throws IOException {
    String text = Files.readString(page());
    int start = text.indexOf('>', text.indexOf("id=\"document\"")) + 1;
    return new ObjectMapper().readTree(text.substring(start, text.indexOf('<', start)));
  }

  private List<String> criticalLabels(JsonNode document) {
    List<JsonNode> cycle = document.at("/rates/0/critical_cycle").valueStream().toList();
    return document
        .at("/graph/boxes")
        .valueStream()
        .filter(box -> cycle.contains(box.get("name")))
        .map(box -> box.get("label").asText())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"-O2, static", "--skip-pass drop-handshakes, elastic"})
  void aRunAccountsForEveryCycleAndIteration(String options, String control) throws IOException {
    JsonNode run =
        Run.of("sim --latency mul=3 --json -", options, product(), "--html", page())
            .succeeded()
            .json();
    JsonNode document = document();

    assertThat(document.at("/rates/0/control").asText()).isEqualTo(control);
    assertThat(criticalLabels(document)).contains("mul", "add", "carry").doesNotContain("load");
    JsonNode stalls = document.get("stalls");
    assertThat(stalls.get("accuracy").asText()).isEqualTo("exact");
    assertThat(stalls.get("cycles").asLong() + stalls.get("busy_cycles").asLong())
        .isEqualTo(run.get("cycles").asLong());
    assertThat(stalls.at("/lines/0/line").asInt()).isEqualTo(5);
    assertThat(document.at("/starts/accuracy").asText()).isEqualTo("exact");
    assertThat(document.at("/starts/rows/0/count").asInt()).isEqualTo(50);
    assertThat(document.at("/waits/rows").isEmpty()).isEqualTo(control.equals("static"));
  }

  @Test
  void readsThatShareAPortAreMarked() throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("k.c"),
            """
            int kernel(const int a[64], const int b[64]) {
              int sum = 0;
              for (int i = 0; i < 64; i++) sum ^= a[i] + a[b[i] & 63];
              return sum;
            }
            """);
    Run.of("analyze", source, "--html", page()).succeeded();

    assertThat(document().at("/rates/0/limited_by").asText()).isEqualTo("memory port");
    assertThat(criticalLabels(document())).filteredOn("load"::equals).hasSize(2);
  }

  @Test
  void wordsAndAreaAreThoseOfTheOtherReports() throws IOException {
    JsonNode analysis = Run.of("analyze --schedule --json -", product()).succeeded().json();
    JsonNode compiled =
        Run.of("compile --json - -o", folder.resolve("k.v"), product(), "--html", page())
            .succeeded()
            .json();

    assertThat(document().at("/rates/0/words/schedule"))
        .isNotEmpty()
        .isEqualTo(analysis.get("schedule"));
    assertThat(document().at("/area/kinds")).isNotEmpty().isEqualTo(compiled.at("/area/kinds"));
  }

  @Test
  void theSameSourceGivesTheSameBytesInAnyFolder() throws IOException {
    Path copy = Files.copy(product(), Files.createDirectory(folder.resolve("far")).resolve("k.c"));
    Path second = folder.resolve("second.html");
    Run.of("sim -O0 --stall 0.3", product(), "--html", page()).succeeded();
    Run.of("sim -O0 --stall 0.3", copy, "--html", second).succeeded();

    assertThat(second).hasSameBinaryContentAs(page());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sim src/test/cases/streams/packets.c",
        "sim src/test/cases/streams/free_running.c",
        "cosim examples/gcd.c",
        "cosim examples/systems/feedback.lid",
        "sim examples/systems/two_clocks.lid"
      })
  void watchingChangesNothingInARun(String line) throws IOException {
    String command = line.substring(0, line.indexOf(' '));
    Path source = Run.ROOT.resolve(line.substring(command.length() + 1));

    assertThat(Run.of(command, source, "--html", page()).succeeded())
        .isEqualTo(Run.of(command, source));
    assertThat(document().at("/waits/instants").asLong()).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"elastic", "static"})
  void anInstanceOfASystemIdlesAsItsRateSays(String control) throws IOException {
    Run.of(
            "sim --iterations 3000 --control",
            control,
            Run.SYSTEMS.resolve("feedback.lid"),
            "--html",
            page())
        .succeeded();

    assertThat(document().at("/rates/0/throughput").asText()).isEqualTo("3/5");
    assertThat(document().at("/waits/rows"))
        .hasSize(2)
        .allSatisfy(
            row ->
                assertThat(row.get("count").asDouble() / row.get("of").asDouble())
                    .isBetween(0.39, 0.41));
  }

  @ParameterizedTest
  @CsvSource({
    "sim --max-cycles 20, has not ended after 20 cycles, true",
    "analyze --require-cycles 20, 20, true",
    "analyze --buffer-budget 0, the least that works, false"
  })
  void aFailedCheckStillWritesThePage(String command, String message, boolean hasCircuit)
      throws IOException {
    assertThat(Run.of(command, product(), "--html", page()).exitCode()).isEqualTo(3);

    assertThat(document().get("failures")).hasSize(1);
    assertThat(document().at("/failures/0/text").asText()).contains(message);
    assertThat(document().has("graph")).isEqualTo(hasCircuit);
  }

  @Test
  void rejectedInputLeavesTheOldPage() throws IOException {
    Files.writeString(page(), "old");
    Path source = Files.writeString(folder.resolve("k.c"), "int kernel(void) { return x; }");

    assertThat(Run.of("analyze", source, "--html", page()).exitCode()).isEqualTo(1);
    assertThat(page()).hasContent("old");
  }

  @Test
  void headersAreShownButNotAFileThatOnlyALineDirectiveNames() throws IOException {
    Path notes = Files.writeString(folder.resolve("notes.txt"), "private\nprivate\n");
    Files.createDirectory(folder.resolve("lib"));
    Files.writeString(
        folder.resolve("lib/k.c"), "// squares\nstatic int square(int x) { return x * x; }\n");
    Path source =
        Files.writeString(
            folder.resolve("k.c"),
            "#include \"lib/k.c\"\n#line 1 \""
                + notes
                + "\"\nint kernel(int x) { return square(x) + 1; }\n");
    Run.of("analyze", source, "--html", page()).succeeded();

    assertThat(document().get("files").findValuesAsText("file"))
        .containsExactlyInAnyOrder(folder.getFileName() + "/k.c", "lib/k.c", "notes.txt");
    assertThat(document().get("files").toString()).contains("// squares").doesNotContain("private");
  }
}
