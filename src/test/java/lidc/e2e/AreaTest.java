package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The report of area, and what Yosys makes of the Verilog. */
class AreaTest {
  private static final String MIXED =
      """
      static unsigned short large[1024];
      static unsigned char small[32];
      unsigned k(unsigned short x, unsigned char y) {
        unsigned product = (unsigned) large[x & 1023] * small[y & 31];
        large[y * 4] = x;
        small[x & 31] = y;
        return product;
      }
      int main(void) { k(9, 3); k(3, 7); return k(12, 9) != 27; }
      """;
  private static final String LOOP =
      """
      unsigned char k(unsigned char a[8]) {
        unsigned char s = 0;
        for (int i = 0; i < 8; i++)
          s += a[i] > 9 ? a[i] : 1;
        return s;
      }
      int main(void) { unsigned char a[8] = {3, 20, 9, 77}; k(a); return k(a) != 103; }
      """;

  @TempDir Path folder;

  @Test
  void kindsAndLinesEachAddUpToTheWhole() throws IOException {
    JsonNode area = area(MIXED, "");

    for (String figure : List.of("luts", "flip_flops", "dsps", "block_rams", "ram_bits")) {
      for (String split : List.of("kinds", "lines")) {
        assertThat(area.get(split).findValues(figure).stream().mapToLong(JsonNode::asLong).sum())
            .as("%s of %s", figure, split)
            .isPositive()
            .isEqualTo(area.get(figure).asLong());
      }
    }
    assertThat(area.at("/kinds/operators/dsps").asLong()).isEqualTo(1);
    assertThat(area.at("/kinds/memories/block_rams").asLong()).isEqualTo(1);
    assertThat(area.get("arrays").findValuesAsText("name")).containsExactly("large", "small");
    assertThat(area.get("lines"))
        .filteredOn(line -> line.get("dsps").asLong() > 0)
        .extracting(line -> line.get("line").asInt())
        .containsExactly(4);
  }

  @Test
  void compileAndSimPrintTheSameReport() throws IOException {
    String compiled =
        Run.of("compile --area -o", folder.resolve("k.v"), source(MIXED)).succeeded().err();
    Run simulated = Run.of("sim --area --json -", source(MIXED)).succeeded();

    assertThat(compiled).containsPattern(" 1 +0  k.c:4: unsigned product").contains("array large");
    assertThat(simulated.err()).contains(compiled.substring(compiled.indexOf("area on xc7")));
    assertThat(simulated.json().get("area")).isEqualTo(area(MIXED, ""));
  }

  @Test
  void aTargetFileWithoutAreaSettingsIsTakenForAnXc7() throws IOException {
    Path xc7 = Run.ROOT.resolve("ir/src/main/resources/lidc/ir/target/xc7.target");
    Path bare = folder.resolve("bare.target");
    Files.writeString(bare, Files.readString(xc7).replaceAll("(?m)^area .*", "") + "luts add 1\n");

    assertThat(area(MIXED, "--target", bare)).isEqualTo(area(MIXED, ""));
  }

  @Test
  void anInnerArrayHasOnlyTheBitsThatItsWordsNeed() throws IOException {
    String levels =
        """
        static unsigned seen[256];
        unsigned k(unsigned char at, unsigned x) {
          unsigned before = seen[at];
          seen[at] = x > 15 ? 15 : x;
          return before;
        }
        """;

    assertThat(area(levels, "").get("ram_bits").asLong()).isEqualTo(256 * 4);
    assertThat(area(levels, "--skip-pass narrow-memories").get("ram_bits").asLong())
        .isEqualTo(256 * 32);
  }

  @Test
  void yosysFindsTheHardCellsThatTheModelExpects() throws IOException, InterruptedException {
    JsonNode area = area(MIXED, "");

    String cells = yosys("synth_xilinx -flatten -noiopad -top k");

    assertThat(count(cells, "DSP48E1")).isEqualTo(area.get("dsps").asLong());
    assertThat(count(cells, "FD[RS]E"))
        .isCloseTo(area.get("flip_flops").asLong(), withinPercentage(10));
    assertThat(count(cells, "RAMB18E1")).isEqualTo(area.get("block_rams").asLong());
    assertThat(count(cells, "RAM32M")).isPositive();
    assertThat(area.get("luts").asLong())
        .isCloseTo(
            count(cells, "LUT\\d|INV|SRL\\w+") + 4 * count(cells, "RAM32M"), withinPercentage(20));
  }

  @Test
  void aBlockRamOfAnIce40NeedsNoRegistersForCollisions() throws IOException, InterruptedException {
    JsonNode area = area(MIXED.replace("] * small", "] + small"), "--target ice40");

    String cells = yosys("synth_ice40 -top k");

    assertThat(count(cells, "SB_RAM40_4K")).isEqualTo(area.get("block_rams").asLong()).isEqualTo(5);
    assertThat(count(cells, "SB_DFF\\w*")).isLessThan(area.get("flip_flops").asLong() + 16);
  }

  @Test
  void noDataRegisterHasAReset() throws IOException {
    for (Path example : List.of(source(MIXED), Run.example("sobel"))) {
      String verilog = Run.of("compile -o -", example).succeeded().out();

      // A reset value has its register's width; counters and pointers are narrower than a byte.
      assertThat(Pattern.compile("(?s)if \\(rst\\) begin(.*?)end else").matcher(verilog).results())
          .isNotEmpty()
          .allSatisfy(
              block -> assertThat(block.group(1)).doesNotContainPattern("<= ([89]|\\d\\d)'"));
    }
  }

  @ParameterizedTest
  @CsvSource({"xc7, true", "ice40, false"})
  void theNetlistOfYosysPassesTheTestBench(String target, boolean hasArrays) throws IOException {
    Run run =
        Run.of(
            "cosim --stall 0.3 --target " + target + " --simulator yosys-" + target,
            source(
                hasArrays
                    ? MIXED
                        .replace("1024", "64")
                        .replace("1023", "63")
                        .replace("y * 4", "y * 4 & 63")
                    : LOOP));

    assertThat(run.succeeded().err()).contains("on Yosys's netlist for " + target);
  }

  private JsonNode area(String program, Object... options) throws IOException {
    var arguments =
        new ArrayList<Object>(
            List.of("compile --json - -o", folder.resolve("k.v"), source(program)));
    arguments.addAll(List.of(options));
    return Run.of(arguments.toArray()).succeeded().json().get("area");
  }

  private String yosys(String synthesis) throws IOException, InterruptedException {
    Run.tool(
            folder,
            "yosys",
            "-q",
            "-p",
            "read_verilog k.v; " + synthesis + "; tee -q -o cells.txt stat")
        .succeeded();
    return Files.readString(folder.resolve("cells.txt"));
  }

  private static long count(String cells, String type) {
    return Pattern.compile("(?m)^ +(?:" + type + ") +(\\d+)$")
        .matcher(cells)
        .results()
        .mapToLong(row -> Long.parseLong(row.group(1)))
        .sum();
  }

  private Path source(String text) throws IOException {
    return Files.writeString(folder.resolve("k.c"), text);
  }
}
