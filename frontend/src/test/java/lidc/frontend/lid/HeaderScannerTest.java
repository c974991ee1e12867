package lidc.frontend.lid;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import lidc.ir.system.VerilogModule;
import org.junit.jupiter.api.Test;

class HeaderScannerTest {
  private static ModuleHeader header(String text) {
    return HeaderScanner.scan(List.of(new VerilogModule.Source(Path.of("m.v"), text))).get("m");
  }

  private static List<String> pins(ModuleHeader header, Map<String, Long> parameters) {
    Map<String, BigInteger> widths = header.widths(parameters);
    return header.pins().entrySet().stream()
        .map(
            pin -> pin.getValue().direction() + " " + pin.getKey() + " " + widths.get(pin.getKey()))
        .toList();
  }

  @Test
  void readsTheAnsiStyle() {
    ModuleHeader header =
        header(
            """
            `define BITS 8'd4
            // module m (input wrong);
            module m #(W = 8, parameter integer N = `BITS, parameter [3:0] K = {2'd1, 2'd0}) (
              (* keep *) input wire clk, /* input old, */ en,
            `ifdef DEBUG
              output probe,
            `else
              input signed [2*W-1:0] a, b,
            `endif
              output reg [0:$clog2(N)] y = 0, output [K:0] z, input word_t t
            );
              always @(*) $display("input x; (* endmodule");
              function f; input [3:0] argument; f = 0; endfunction
            endmodule
            """);
    assertThat(header.settable()).containsExactly("W", "N", "K");
    assertThat(pins(header, Map.of("W", 5L)))
        .containsExactly(
            "input clk 1",
            "input en 1",
            "input a 10",
            "input b 10",
            "output y 3",
            "output z null",
            "input t null");
  }

  @Test
  void readsTheOldStyle() {
    ModuleHeader header =
        header(
            """
            module other(q); output q; endmodule
            module m(a, b, y);
              parameter W = 4;
              localparam TOP = W > 4 ? W : 'h3;
              input [W-1:0] a, b;
              output [TOP:0] y;
              reg [TOP:0] y;
            endmodule
            """);
    assertThat(header.settable()).containsExactly("W");
    assertThat(pins(header, Map.of())).containsExactly("input a 4", "input b 4", "output y 4");
  }

  @Test
  void aFileThatBreaksOffHasNoMorePortsThanTheWhole() {
    String whole = "module m #(parameter W = 2) (input [W-1:0] a, output y); endmodule";
    for (int end = "module m".length(); end <= whole.length(); end++) {
      assertThat(pins(header(whole.substring(0, end)), Map.of())).hasSizeLessThan(3);
    }
  }
}
