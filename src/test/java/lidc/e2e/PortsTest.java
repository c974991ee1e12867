package lidc.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Structs, strobes and the status, as the user of the command line sees them. */
class PortsTest {
  private static final String STRUCTS =
      """
      struct P { char tag; long weight; short xy[2]; int low : 3; };
      struct P k(struct P p, struct P a[3]) { a[1].xy[p.tag] = p.low + a[0].tag; p.weight++; return p; }
      """;

  private static final String STOPS =
      """
      #include <assert.h>
      #include <stdlib.h>
      int k(int n, int a[2]) {
        a[0] = 7;
        assert(n < 9);
        if (n >= 0) exit(n);
        return a[1] = n;
      }
      """;

  @TempDir Path folder;

  @Test
  void aStructIsOnePortOfItsWholeWidth() throws IOException {
    Path verilog = folder.resolve("k.v");
    var widths = new HashMap<String, Integer>();
    for (JsonNode port :
        Run.of("compile --json - -o", verilog, write(STRUCTS)).succeeded().json().get("ports")) {
      widths.put(port.get("name").asText(), port.get("width").asInt());
    }
    assertThat(widths)
        .containsAllEntriesOf(
            Map.of("arg_p", 192, "result", 192, "a_raddr", 2, "a_rdata", 192, "a_wstrb", 24));
    assertThat(verilog)
        .content()
        .contains("input  wire [191:0] a_rdata,", "output wire [23:0] a_wstrb");
  }

  @Test
  void structsAreGivenAndPrintedMemberByMember() throws IOException {
    Run run = Run.of("sim --check-chain --arg p=1,5000000000,2,3,-4 --arg a=9", write(STRUCTS));
    assertThat(run.succeeded().out())
        .contains("result = {.tag = 1, .weight = 5000000001, .xy[0] = 2, .xy[1] = 3, .low = -4}")
        .contains("}, {.tag = 0, .weight = 0, .xy[0] = 0, .xy[1] = 5, .low = 0}, {");
  }

  @Test
  void exitKeepsTheStoresBeforeIt() throws IOException {
    assertThat(Run.of("sim --check-chain --arg n=0", write(STOPS)).succeeded().out())
        .isEqualTo("status = exit(0)\na = 7, 0\n");
    assertThat(Run.of("sim --arg n=-1", write(STOPS)).succeeded().out())
        .isEqualTo("result = -1\na = 7, -1\n");
  }

  @ParameterizedTest
  @CsvSource({"5, k.c:6:, exit(5)", "9, k.c:5:, assertion failed: n < 9"})
  void aProgramThatFailsInsideTheCircuitFailsAtItsLine(int n, String place, String cause)
      throws IOException {
    Run run = Run.of("sim --arg n=" + n, write(STOPS));
    assertThat(run.exitCode()).isEqualTo(3);
    assertThat(run.err()).contains(place, cause).doesNotContain("mismatch");
  }

  private Path write(String source) throws IOException {
    return Files.writeString(folder.resolve("k.c"), source);
  }
}
