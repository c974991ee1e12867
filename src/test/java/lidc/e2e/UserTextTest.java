package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Names and strings that mean something in an output's language stay text there. */
class UserTextTest {
  private static final String ODD = "</script>*/ \"q\" 'q' $(x) `y` a=b #c d:e %s,&;!\\\n\u0001z";
  private static final String SOURCE =
      """
      #include <stdio.h>
      int my$top(const int in$put[4], int module) { // */ `endif </script> "
        int été = 0;
        for (int i = 0; i < 4; i++) été += in$put[i] * module; /* `define "\\ ]]> */
        printf("</script>*/ \\"q\\" `y` $x %%s \\\\\\n");
        return été;
      }
      int main(void) { return my$top((int[]){1, 2, 3, 4}, 2) != 20; }
      """;

  @TempDir Path folder;
  private Project project;
  private Path source;

  @BeforeEach
  void writeSource() throws IOException {
    project = new Project(folder);
    source = folder.resolve(ODD + ".c");
    Files.createDirectories(source.getParent());
    Files.writeString(source, SOURCE);
  }

  @Test
  void verilogBenchGraphAndJsonAreReadByTheirTools() throws Exception {
    Path bench = folder.resolve(ODD + ".v");
    Run run =
        Run.of(
            "compile --json -",
            source,
            "-o",
            folder.resolve("k.v"),
            "--testbench",
            bench,
            "--dot",
            folder.resolve("k.dot"));

    assertThat(run.succeeded().json().at("/loops/0/file").asText()).isEqualTo(source.toString());
    assertThat(project.run("dot", "-Tcanon", "k.dot").succeeded().err()).isEmpty();
    Files.copy(bench, folder.resolve("tb.v"));
    project.run("verilator", "--lint-only", "--timing", "tb.v", "k.v").succeeded();
    project.run("yosys", "-q", "-p", "read_verilog k.v; hierarchy -check").succeeded();
    project.run("iverilog", "-g2005", "tb.v", "k.v").succeeded();
    assertThat(project.run("vvp", "a.out").succeeded().out())
        .contains("</script>*/ \"q\" `y` $x %s \\\n", "PASS: my_top");
  }

  @Test
  void cosimAndItsReportsTakeAnyName() throws Exception {
    Path junit = folder.resolve(ODD + ".xml");
    Path waveform = folder.resolve(ODD + ".vcd");
    Run run = Run.of("cosim --require-cycles 1", source, "--junit", junit, "--vcd", waveform);

    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).doesNotContain("\u0001");
    assertThat(waveform).content().contains("$enddefinitions");
    assertThat(JUnitFile.read(junit).verdicts()).containsEntry("call 1", "passed");
    assertThat(JUnitFile.read(junit).text()).contains("</script>*/ \"q\" 'q'", "]]>");
  }

  @Test
  void aShellReadsTheOptionsOfExploreAsTheyWereGiven() throws Exception {
    Path headers = Files.createDirectories(folder.resolve(ODD));
    Path profile = folder.resolve(ODD + ".profile");
    Run.of("compile -o /dev/null", source, "--profile-save", profile).succeeded();
    Run run =
        Run.of(
            "explore --json - -I@at",
            source,
            "-I",
            headers,
            "--profile-use",
            profile,
            "--csv",
            folder.resolve("k.csv"),
            "--svg",
            folder.resolve("k.svg"));
    String options = run.succeeded().json().at("/points/0/options").asText();

    assertThat(project.run("sh", "-c", "printf '%s\\0' " + options).succeeded().out().split("\0"))
        .containsSubsequence(
            "-I@at", "-I", headers.toString(), "--profile-use", profile.toString());
    assertThat(folder.resolve("k.csv"))
        .content()
        .contains(",\"" + options.replace("\"", "\"\"") + "\"\n");
    assertThat(
            DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("k.svg").toFile())
                .getDocumentElement()
                .getTextContent())
        .contains("</script>*/");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a b", "a$(b)c", "a=b", "a#b", "a:b", "a;b", "a%b", "a|b", "a\"b'", "a\nb", "a\tb", "a\\b",
        "a*b?", "a[b]", "a\\ b", "a&", "a ", "a% #"
      })
  void makeFollowsAHeaderAndATargetOfAnyName(String name) throws Exception {
    Path header = project.write("h" + name, "");
    Path output = folder.resolve("v" + name);
    Path plain = project.write("k.c", "");
    Run.of("compile -E -MP", plain, "-include", header, "-o", output, "-MF", folder.resolve("k.d"))
        .succeeded();
    project.write("Makefile", "include k.d\n" + folder + "/v%:\n\t@echo rebuilt\n");

    project.age();
    assertThat(remake(output)).doesNotContain("rebuilt");
    project.touch(header);
    assertThat(remake(output)).contains("rebuilt");
    project.age();
    Files.delete(header);
    assertThat(remake(output)).contains("rebuilt");
  }

  /** A goal with = would set a variable, and a target with % is never the default goal. */
  private String remake(Path output) throws Exception {
    String goal = output.toString();
    Run run = (goal.contains("=") ? project.make("-r") : project.make("-r", goal)).succeeded();
    assertThat(run.err()).isEmpty();
    return run.out();
  }
}
