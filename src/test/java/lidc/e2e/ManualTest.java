package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Does what the pages show, with an installed lidc. {@link Page} says how they are read. */
@Execution(ExecutionMode.CONCURRENT)
class ManualTest {
  private static final Pattern LINK = Pattern.compile("\\]\\(([\\w./-]+)(?:#[\\w-]*)?\\)");

  @TempDir Path folder;

  @Test
  void theReadmesCommandsWork() throws Exception {
    Installation lidc = Installation.get();
    copyExamples();
    List<String> commands =
        Page.blocksOf("README.md").stream()
            .filter(block -> block.language().equals("sh"))
            .flatMap(block -> block.text().lines())
            .toList();
    assertThat(commands).isNotEmpty();
    for (String command : commands) {
      // The make commands are this suite, and the installation that it uses.
      String inert = "make -n -C '" + Run.ROOT + "' ";
      lidc.shell(folder, command.replace("make ", inert).replace("./lidc ", "lidc ")).succeeded();
    }
    assertThat(folder.resolve("fir.v")).content().contains("module fir");
    follow("README.md");
  }

  @Test
  void theTutorialGivesWhatItShows() throws Exception {
    follow("docs/tutorial.md");
    assertThat(folder.resolve("adler.html")).content().contains("65521");
    assertThat(folder.resolve("junit.xml")).content().contains("failures=\"0\"", "call 2");
  }

  @Test
  void theJavaExampleRunsOnTheInstalledJars() throws Exception {
    copyExamples();
    follow("docs/java.md");
  }

  @Test
  void everyLinkLeadsToAFile() throws IOException {
    var pages = new ArrayList<>(List.of(Run.ROOT.resolve("README.md")));
    try (Stream<Path> files = Files.walk(Run.ROOT.resolve("docs"))) {
      files.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    }
    for (Path page : pages) {
      String prose = Files.readString(page).replaceAll("(?s)```.*?```|`[^`\\n]*`", "");
      assertThat(LINK.matcher(prose).results().map(link -> page.resolveSibling(link.group(1))))
          .as(page.toString())
          .allSatisfy(target -> assertThat(target).exists());
    }
  }

  @Test
  void onlyDotsLetTheOutputDiffer() {
    var step = new Page.Step("", "a\n...\nb ...\n");
    assertThat(step.shows("a\nb \n")).isTrue();
    assertThat(step.shows("a\nx\ny\nb z\n")).isTrue();
    assertThat(step.shows("ab\nb z\n")).isFalse();
    assertThat(step.shows("a\nb z\nmore\n")).isFalse();
    assertThat(new Page.Step("", "").shows("a\n")).isFalse();
  }

  private void copyExamples() throws Exception {
    Run.tool(folder, "cp", "-R", Run.ROOT.resolve("examples").toString(), ".").succeeded();
  }

  private void follow(String page) throws Exception {
    Installation lidc = Installation.get();
    List<Page.Block> blocks = Page.blocksOf(page);
    assertThat(blocks).flatMap(Page.Block::steps).isNotEmpty();
    for (Page.Block block : blocks) {
      block.writeInto(folder);
      for (Page.Step step : block.steps()) {
        String output =
            lidc.shell(folder, step.command().replace("./lidc ", "lidc ")).succeeded().out();
        assertThat(step.shows(output))
            .as("%s shows%n$ %s%n%sbut it prints%n%s", page, step.command(), step.shown(), output)
            .isTrue();
      }
    }
  }
}
