package lidc.frontend.lid;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.Network;
import lidc.ir.system.StreamPort;

/** A folder in which a test writes a {@code .lid} file, beside some Verilog and C, and reads it. */
final class Sketch {
  private static final String VERILOG =
      """
      module pass #(parameter W = 8) (input [W-1:0] a, output [W-1:0] y); endmodule
      module pipe #(parameter L = 1, I = 1, H = 1) (input clk, input [7:0] a, output [7:0] y); endmodule
      module pair #(parameter L = 1) (input clk, input [31:0] a, b, output [31:0] y); endmodule
      module mux (input op, input [31:0] a, b, output [31:0] y); endmodule
      module flow (input clk, rst, a_valid, y_ready, input [7:0] a_data,
                   output a_ready, y_valid, output [7:0] y_data); endmodule
      """;
  private static final String BLOCKS =
      """
      lid 1
      block Pass(W = 8) = stallable "blocks.v" pass { in a: W;  out y: W; }
      block Flow = elastic "blocks.v" flow { in a: 8;  out y: 8; }
      block Pipe(L = 1, I = 1, H = 1) = fixed "blocks.v" pipe {
        in a: 8;  out y: 8;  latency L;  interval I;  hold H;
      }
      block Pair(L) = fixed "blocks.v" pair { in a: 32;  in b: 32;  out y: 32;  latency L; }
      block Mux = fixed "blocks.v" mux { in op: 1;  in a: 32;  in b: 32;  out y: 32;  latency 0; }
      """;

  private final Path folder;
  private final Diagnostics diagnostics = new Diagnostics();
  private LidReader.Options options = new LidReader.Options(null, Map.of(), 5000, false);

  Sketch(Path folder) {
    this.folder = folder;
    write("blocks.v", VERILOG);
    write("blocks.lid", BLOCKS);
    write("f.c", "");
  }

  Sketch with(String top, Map<String, String> defines, boolean allowGenerators) {
    options = new LidReader.Options(top, defines, 5000, allowGenerators);
    return this;
  }

  Path write(String name, String text) {
    return write(name, text.getBytes(UTF_8));
  }

  Path write(String name, byte[] contents) {
    try {
      return Files.write(folder.resolve(name), contents);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads a file. Every C function is {@code char f(char x)}. */
  LidReader reader(Path file) {
    var ports = new LidReader.Ports(List.of(byteWide("x")), List.of(byteWide("result")));
    return new LidReader(List.of(file), options, function -> ports, diagnostics);
  }

  /** Reads definitions, whose first line is the file's. */
  LidReader reader(String text) {
    return reader(write("top.lid", "lid 1 import \"blocks.lid\"; " + text));
  }

  Network network(String text) {
    try {
      return reader(text).network();
    } catch (InputRejectedException e) {
      throw new AssertionError(messages().toString(), e);
    }
  }

  Block block(String text) {
    return network(text).parts().get(0).block();
  }

  List<String> rejection(String text) {
    assertThatThrownBy(() -> reader(text).network()).isInstanceOf(InputRejectedException.class);
    return messages();
  }

  /** Each as "LINE: MESSAGE". */
  List<String> messages() {
    return diagnostics.all().stream()
        .map(it -> it.location().line() + ": " + it.message())
        .toList();
  }

  private static StreamPort byteWide(String name) {
    return new StreamPort(name, 8, 1, true, Location.NONE);
  }
}
