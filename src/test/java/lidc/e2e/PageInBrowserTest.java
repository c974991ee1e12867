package lidc.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.Rectangle2D;
import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import java.util.stream.IntStream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The report page in Chromium. No test may leave a console message or a request behind. */
@Execution(ExecutionMode.SAME_THREAD)
class PageInBrowserTest {
  private static final String AWKWARD =
      "</script><!-- */ \"' $1 ${x} = \\ & /*script*/ <img src=x>";
  private static final String LOOP = ".region[data-label='for.line3']";
  private static final String BOXES = ".box > rect";

  private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void start(@TempDir Path profile) throws IOException {
    browser = new Browser(profile);
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void nothingWasLoggedOrFetched() {
    assertThat(browser.complaints()).isEmpty();
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private void open(int exitCode, String command, Path source) {
    Path page = folder.resolve("page.html");
    Run run = Run.of(command, source, "--html", page);
    assertThat(run.exitCode()).as(run.err()).isEqualTo(exitCode);
    browser.open(page);
  }

  private static List<String> visitTabs() {
    List<String> tabs = browser.texts("nav button");
    for (String tab : tabs) {
      browser.click("#tab-" + tab.toLowerCase(Locale.ROOT));
      assertThat(browser.texts(".panel:not([hidden])"))
          .singleElement()
          .asString()
          .isNotBlank()
          .doesNotContain("undefined", "NaN", "[object");
    }
    return tabs;
  }

  private static Rectangle2D place(String selector) {
    return browser.places(selector).get(0);
  }

  @Test
  void theBrowserNoticesErrorsAndRequests() throws IOException {
    browser.open(write("bad.html", "<img src=absent.png><script>absent()</script>"));

    assertThat(browser.complaints())
        .anyMatch(line -> line.startsWith("request: ") && line.endsWith("absent.png"))
        .anyMatch(line -> line.startsWith("console: ") && line.contains("absent is not defined"));
  }

  @Test
  void theGraphFoldsZoomsAndMoves() throws IOException {
    open(0, "analyze", write("k.c", PageTest.PRODUCT));
    browser.click("#fit");
    int all = browser.places(BOXES).size();
    assertThat(browser.texts(".box.critical .label")).contains("mul");
    assertThat(browser.places(".wire.critical")).isNotEmpty();
    assertThat(browser.places(".box.buffer")).isNotEmpty();

    Rectangle2D handle = place(LOOP + " > .handle");
    browser.click(LOOP + " > .handle");
    assertThat(browser.places(BOXES)).hasSizeLessThan(all / 2);
    assertThat(place(LOOP + ".folded.critical").getY()).isCloseTo(handle.getY(), within(2.0));
    browser.click(LOOP + " > .handle");
    assertThat(browser.places(BOXES)).hasSize(all);

    double width = place(BOXES).getWidth();
    browser.click("#zoom-in");
    assertThat(place(BOXES).getWidth() / width).isCloseTo(1.3, within(0.05));
    browser.turnWheel("#canvas", 400);
    Rectangle2D before = place(BOXES);
    assertThat(before.getWidth()).isLessThan(width);
    browser.drag("#canvas", 60, 0);
    assertThat(place(BOXES).getX() - before.getX()).isCloseTo(60, within(1.0));
  }

  @Test
  void sourceAndGraphLeadToEachOther() throws IOException {
    open(0, "analyze", write("k.c", PageTest.PRODUCT));
    assertThat(browser.texts(".line[data-line='3'] + .card"))
        .singleElement()
        .asString()
        .contains(
            "loop starts an iteration every", "(exact)", "each 'product' needs the one before it");

    browser.click("#fold");
    browser.click("#tab-area");
    browser.click(".line[data-line='5'] .number");
    assertThat(browser.texts(".box.chosen .label")).contains("mul", "add").doesNotContain("load");
    assertThat(place("#canvas").contains(place(".box.chosen"))).isTrue();

    browser.click(".box.memory");
    assertThat(browser.texts(".line.chosen code")).containsExactly("    int factor = a[i];");
    assertThat(browser.texts("#status").get(0)).contains("line 4", "32 bits");
  }

  @Test
  void aRunHasItsChartsAndHeatMaps() throws IOException {
    open(0, "sim --skip-pass drop-handshakes --latency mul=3", write("k.c", PageTest.PRODUCT));

    assertThat(visitTabs()).containsExactly("Graph", "Loops", "Schedule", "Stalls", "Area");
    assertThat(browser.texts("#stalls h2"))
        .containsExactly(
            "Lost cycles, by line and causeexact",
            "Iterations, in timeexact",
            "Waiting tokens, in timeexact");
    assertThat(browser.texts("#area .excerpt")).contains("product = product * factor + 3;");
    browser.click("#tab-stalls");
    browser.click("#stalls tbody .link");
    assertThat(browser.texts(".line.chosen .number")).containsExactly("5");
  }

  @Test
  void aCrowdedRegionComesInPartsAndNoBoxCoversAnother() throws IOException {
    String steps =
        IntStream.range(0, 70)
            .mapToObj(i -> "    x = (x >> 3) + (y ^ " + (i + 1) + "); y -= x;\n")
            .collect(joining());
    String kernel =
        "unsigned kernel(unsigned x, unsigned y, int n, unsigned a[8]) {\n  do {\n%s"
            + "    for (int i = 0; i < n; i++) if (a[i & 7]) a[i & 7] = x;\n  } while (--n);\n  return y;\n}\n";
    open(0, "analyze -O0 --period 100", write("k.c", kernel.formatted(steps)));
    browser.click("#unfold");

    assertThat(browser.texts(".handle .label")).anyMatch(label -> label.contains("part 2 of"));
    List<Rectangle2D> boxes = browser.places(BOXES);
    assertThat(boxes).hasSizeGreaterThan(210).allMatch(place("#canvas")::contains);
    assertThat(boxes).allMatch(box -> boxes.stream().filter(box::intersects).count() == 1);
  }

  @Test
  void aSystemHasItsCycleItsWordsAndItsFrontier() {
    open(0, "explore", Run.SYSTEMS.resolve("feedback.lid"));

    assertThat(visitTabs()).containsExactly("Frontier", "Graph", "Rate", "Schedule", "Area");
    assertThat(browser.texts(".box.operator.critical .label")).containsExactly("mix", "damp");
    assertThat(browser.places("#frontier circle"))
        .isNotEmpty()
        .hasSameSizeAs(browser.texts("#frontier tbody tr"));
    assertThat(browser.texts("#schedule .chart .link")).containsExactly("mix", "damp", "x", "y");
  }

  @Test
  void aDeadSystemShowsTheCycleThatStopsIt() throws IOException {
    write("b.c", "int next(int x) { return x + 1; }");
    String ring =
        """
        lid 1
        block Next = c "b.c" next;
        system Ring {
          out y: 32;
          a: Next;  b: Next;
          a.result -> b.x;  b.result -> a.x;  b.result -> y;
        }
        """;
    open(3, "analyze", write("ring.lid", ring));

    assertThat(visitTabs()).containsExactly("Graph", "Rate");
    assertThat(browser.texts(".failure").get(0)).contains("deadlock");
    assertThat(browser.texts(".box.operator.critical .label")).containsExactly("a", "b");
  }

  @Test
  void aFailureBeforeAnyCircuitShowsTheSource() throws IOException {
    open(3, "analyze --buffer-budget 0", write("k.c", PageTest.PRODUCT));

    assertThat(browser.texts(".card.failed").get(0)).contains("the least that works");
  }

  @Test
  void awkwardTextOfAProgramStaysText() throws IOException {
    String name = "a<!-- *\"'$1=&\nb<script>.c";
    List<String> lines =
        List.of(
            "// " + AWKWARD,
            "int $kernel(int a$[8], int n) { int __proto__ = 1; // größer \u2028 \uD83D\uDE00",
            "  while (n--) __proto__ *= a$[n] + \"</script><!--\"[n];",
            "  return __proto__;",
            "}");
    open(0, "explore", write(name, String.join("\n", lines)));

    visitTabs();
    assertThat(browser.texts("h1")).containsExactly("$kernel");
    assertThat(browser.texts("#source option")).containsExactly(name);
    assertThat(browser.texts(".line code")).isEqualTo(lines);
    assertThat(browser.texts("script")).hasSize(2);
  }

  @Test
  void awkwardNamesOfAGraphStayText() throws IOException {
    String escaped = AWKWARD.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;");
    String graph =
        Files.readString(Run.ROOT.resolve("examples/bypass.xml"))
            .replace("\"mix\"", "\"__proto__\"")
            .replace("\"bypass\"", "\"" + escaped + "\"")
            .replace("\"scale\"", "\"" + escaped + "&#10;\"");
    open(0, "explore", write("g.xml", graph));

    assertThat(visitTabs()).containsExactly("Frontier", "Graph", "Rate", "Schedule");
    assertThat(browser.texts("h1")).containsExactly(AWKWARD);
    assertThat(browser.texts("#frontier svg text")).contains(AWKWARD);
    assertThat(browser.texts("#schedule .chart .link"))
        .containsExactly("split", AWKWARD + "\n", "__proto__");
    assertThat(browser.texts("img")).isEmpty();
  }
}
