package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Execution(ExecutionMode.CONCURRENT)
class VerilogToolsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource("lidc.e2e.ProgramsTest#examples")
  void outsideToolsFindNoFault(Path example) throws Exception {
    Run.of("compile", example, "--module-name design_under_test -o", folder.resolve("out.v"))
        .succeeded();
    Run.tool(folder, "iverilog", "-g2005", "-o", "out.vvp", "out.v").succeeded();
    Run.assertLintClean(folder);
    String script =
        "read_verilog out.v; synth -flatten -top design_under_test -run :fine; check -assert; select -assert-none t:$*latch*";
    Run.tool(folder, "yosys", "-q", "-p", script).succeeded();
    assertThat(folder.resolve("out.v")).content().doesNotContain("lint_off");
  }

  @ParameterizedTest
  @MethodSource("lidc.e2e.ProgramsTest#cases")
  void theCasesAreLintCleanToo(Path program) throws Exception {
    Run.of("compile", program, "-o", folder.resolve("out.v")).succeeded();
    Run.assertLintClean(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-O0", "-O2", "--jitter 1"})
  void aBenchWrittenFromThePortRulesAloneDrivesAKernel(String options) throws Exception {
    Path sources = Run.ROOT.resolve("src/test/bench");
    Run.of("compile", sources.resolve("clip.c"), options, "-o", folder.resolve("clip.v"))
        .succeeded();
    Run.tool(
            folder,
            "iverilog",
            "-g2005",
            "-o",
            "bench.vvp",
            "clip.v",
            sources.resolve("clip_bench.v").toString())
        .succeeded();
    assertThat(Run.tool(folder, "vvp", "-n", "bench.vvp").succeeded().out())
        .startsWith("12 calls are right")
        .doesNotContain("FAULT");
  }

  @ParameterizedTest
  @CsvSource({
    "-O2, 51 1052 2053 3054",
    "--reset-memories, 51 1052 51 1052",
    "--reset-memories -O0, 51 1052 51 1052"
  })
  void resetRestoresInnerArraysOnlyIfAsked(String options, String results) throws Exception {
    Path sources = Run.ROOT.resolve("src/test/bench");
    Run.of(
            "compile --verify-passes",
            sources.resolve("tally.c"),
            options,
            "-o",
            folder.resolve("tally.v"))
        .succeeded();
    Run.tool(folder, "iverilog", "tally.v", sources.resolve("tally_bench.v").toString())
        .succeeded();
    assertThat(Run.tool(folder, "vvp", "-n", "a.out").succeeded().out().lines())
        .startsWith(results.split(" ", -1));
  }

  @Test
  void twoKernelsShareOneDesign() throws Exception {
    Run.of("compile", Run.example("fir"), "-o", folder.resolve("fir.v")).succeeded();
    Run.of("compile", Run.example("dot_product"), "-o", folder.resolve("dot.v")).succeeded();
    Run.tool(folder, "iverilog", "-g2005", "-o", "both.vvp", "fir.v", "dot.v").succeeded();
  }
}
