package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TestbenchTest {
  private static final String SOURCE =
      """
      struct wide { long low, high; };
      int k(const struct wide a[4], short b[4], int x) {
        for (int i = 0; i < 4; i++) b[i] = a[i].low - a[i].high;
        return x ^ 0x5a5a;
      }
      int main(void) {
        struct wide a[4] = {{9, 2}, {8, 3}, {7, 4}, {6, 5}};
        short b[4];
        k(a, b, 1);
        return k(a, b, 2) != (WANTED);
      }
      """;

  @TempDir Path folder;
  private Project project;
  private Path source;

  @BeforeEach
  void writeSource() throws IOException {
    project = new Project(folder);
    source = project.write("k.c", SOURCE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--stall 0.5 --reset async-low --memory-latency 3"})
  void theBenchPassesItsDesignAndFailsAMutant(String options) throws Exception {
    compile(source, options).succeeded();
    String design = Files.readString(folder.resolve("k.v"));

    assertThat(design)
        .isEqualTo(
            Run.of("compile -o - -DWANTED=0", options.replace("--stall 0.5", ""), source).out());
    assertThat(icarus().succeeded().out()).startsWith("PASS: k matches");
    mutate("32'h5a5b");
    Run mutant = icarus();
    assertThat(mutant.exitCode()).isEqualTo(1);
    assertThat(mutant.out())
        .matches("FAIL: result is 00005a5a at clock edge \\d+, and should be 00005a5b\n");
  }

  @Test
  void verilatorFindsNoLintAndGivesTheSameVerdicts() throws Exception {
    compile(source, "--stall 0.3").succeeded();
    project
        .run("verilator", "--lint-only", "--timing", "-Wall", "-Wno-DECLFILENAME", "k.v", "tb.v")
        .succeeded();
    mutate("(\\$test\\$plusargs(\"mutant\") != 0 ? 32'h5a5b : $0)");
    project
        .run(
            "env",
            "-u",
            "MAKEFLAGS",
            "verilator",
            "--binary",
            "-o",
            "bench",
            "tb.v",
            "k.v",
            "-MAKEFLAGS",
            "OPT_FAST=-O0 OPT_GLOBAL=-O0")
        .succeeded();

    assertThat(project.run("obj_dir/bench").succeeded().out()).startsWith("PASS: k matches");
    Run mutant = project.run("sh", "-c", "ulimit -c 0; obj_dir/bench +mutant");
    assertThat(mutant.exitCode()).isNotZero();
    assertThat(mutant.out()).startsWith("FAIL: result is 00005a5a").doesNotContain("PASS");
  }

  @Test
  void vectorsThatAreMissingCutOrForeignNeverPass() throws Exception {
    compile(source, "").succeeded();
    List<String> lines = Files.readAllLines(folder.resolve("tb.vec"));
    Files.write(folder.resolve("cut"), lines.subList(0, lines.size() - 1));
    Files.write(folder.resolve("empty"), List.of(lines.get(0), lines.get(1), "0"));
    project.write("later", String.join("\n", lines).replace("lidc-vectors 1", "lidc-vectors 2"));
    project.write("other", String.join("\n", lines).replaceFirst(" 1 \\w+", " 1 0"));
    Files.write(folder.resolve("saved"), lines.stream().map(line -> line + "\r").toList());
    icarus().succeeded();

    project.run("vvp", "a.out", "+vectors=saved").succeeded();
    for (String vectors : List.of("missing", "cut", "empty", "later", "other")) {
      Run run = project.run("vvp", "a.out", "+vectors=" + vectors);
      assertThat(run.exitCode()).as(vectors).isEqualTo(1);
      assertThat(run.out()).as(vectors).startsWith("FAIL: ").contains("vectors");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"two_clocks.lid", "arithmetic.lid"})
  void aSystemGetsABenchToo(String system) throws Exception {
    compile(Run.SYSTEMS.resolve(system), "--iterations 20 --stall 0.2").succeeded();

    assertThat(icarus().succeeded().out()).startsWith("PASS: ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"packets.c", "free_running.c"})
  void streamsGetABenchToo(String program) throws Exception {
    Path input = Run.ROOT.resolve("src/test/cases/streams").resolve(program);
    compile(input, "--top kernel --stall 0.3").succeeded();

    assertThat(icarus().succeeded().out()).contains("PASS: kernel");
  }

  @Test
  void aRunThatFailsWritesNoBenchAndNoDesign() {
    Run run = compile(source, "-UWANTED -DWANTED=0");

    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).contains("'main' returned 1", "in the run for --testbench");
    assertThat(folder.toFile().list()).containsOnly("k.c");
  }

  @Test
  void constraintsAreTclThatNamesThePortsOfTheDesign() throws Exception {
    Run.of(
            "compile -DWANTED=0 --period 6.25",
            source,
            "-o",
            folder.resolve("k.v"),
            "--sdc",
            folder.resolve("k.sdc"),
            "--xdc",
            folder.resolve("k.xdc"))
        .succeeded();
    project.write(
        "check.tcl",
        """
        yosys read_verilog k.v
        proc get_ports {name} { yosys select -assert-count 1 k/i:$name; return $name }
        proc create_clock {args} { puts "[dict get [lrange $args 0 end-1] -period] at [lindex $args end]" }
        source k.sdc
        source k.xdc
        """);

    assertThat(project.run("yosys", "-q", "-c", "check.tcl").succeeded().out().lines())
        .containsExactly("6.250 at clk", "6.250 at clk");
  }

  private Run compile(Path input, String options) {
    String macro = input.equals(source) ? "-DWANTED=0x5a58" : "";
    return Run.of(
        "compile",
        macro,
        options,
        input,
        "-o",
        folder.resolve("k.v"),
        "--testbench",
        folder.resolve("tb.v"));
  }

  private void mutate(String constant) throws IOException {
    String design = Files.readString(folder.resolve("k.v"));
    String mutant = design.replaceAll("32'(h0*5a5a|d23130)", constant);
    assertThat(mutant).isNotEqualTo(design);
    project.write("k.v", mutant);
  }

  private Run icarus() throws Exception {
    project.run("iverilog", "-g2005", "tb.v", "k.v").succeeded();
    return project.run("vvp", "a.out");
  }
}
