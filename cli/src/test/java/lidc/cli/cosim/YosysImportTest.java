package lidc.cli.cosim;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;
import lidc.ir.source.Diagnostic;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.InputRejectedException;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.StreamPort;
import lidc.ir.system.VerilogModule;
import lidc.sim.netlist.Simulator;
import lidc.verilog.core.VerilogCores;
import lidc.verilog.print.ResetStyle;
import lidc.verilog.print.VerilogPrinter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class YosysImportTest {
  private static final int CYCLES = 600;
  private static final Location DECLARED = new Location("top.lid", 7, 1, "");

  @TempDir Path folder;

  @Test
  void behavesAsIcarusDoes() throws IOException {
    String text;
    try (InputStream in = getClass().getResourceAsStream("imported.v")) {
      text = new String(in.readAllBytes(), UTF_8);
    }
    List<Block> blocks = new ArrayList<>();
    for (long width : new long[] {7, 64, 70, 130}) {
      blocks.add(wide(module("operators", text, Map.of("W", width), "", "", "")));
    }
    for (long step : new long[] {3, 1L << 40}) {
      blocks.add(wide(module("stateful", text, Map.of("STEP", step), "clock", "clear_n", "go")));
    }
    List<NetModule> behaviours = YosysImport.read(blocks, new Diagnostics());
    for (int i = 0; i < blocks.size(); i++) {
      ResetStyle style = i % 2 == 0 ? ResetStyle.SYNC_HIGH : ResetStyle.ASYNC_LOW;
      NetModule core = VerilogCores.of(blocks.get(i), behaviours.get(i)).module();
      assertThat(VerilogPrinter.print(core, style))
          .isEqualTo(VerilogPrinter.print(VerilogCores.of(blocks.get(i), null).module(), style));
      compare(core, style);
    }
  }

  @Test
  void keepsHandshakesApartThatShareAVector() {
    String text =
        """
        module m(input a_valid, output a_ready, input [7:0] a_data,
                 output y_valid, input y_ready, output [7:0] y_data);
          assign {a_ready, y_valid} = {y_ready, a_valid} & a_data[1:0];
          assign y_data = a_data;
        endmodule
        """;
    var body = new Block.Handshaking(module("m", text, Map.of(), "", "", ""), 0, 1);
    Block block = block(body, List.of(port("a", 8, 1)), port("y", 8, 1));
    var m = new ModuleBuilder("top");
    var core =
        m.instance(
            "core",
            VerilogCores.of(block, YosysImport.read(List.of(block), new Diagnostics()).get(0))
                .module());
    core.connect("a_valid", m.bit(true)).connect("a_data", m.constant(8, 3));
    core.connect("y_ready", core.output("y_valid"));
    m.output("taken", core.output("a_ready"));
    assertThat(new Simulator(FlatNetlist.of(m.build()), 1).peek("taken")).isOne();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "reg [7:0] r; always @* if (a[0]) r = a; assign y = r; # m.v:2 # a latch",
        "reg [7:0] r; always @(posedge a[0]) r <= a; assign y = r; # m.v:2 # a second clock",
        "reg [7:0] r; always @(negedge clk) r <= a; assign y = r; # m.v:2 # a negative clock edge",
        "assign y = a[0] ? a : 8'bz; # m.v:2 # a tri-state signal",
        "assign y = a + clk; # m.v:2 # logic that reads the clock",
        "assign y = a & ~y; # m.v:2 # a combinational loop",
        "assign y = a + 1; assign y = a - 1; # m.v:2 # two drivers",
        "assign y = = a; # m.v:2 # syntax error",
        "missing inner(a, y); # top.lid:7 # 'missing'",
        "inner i(clk, a, y); endmodule module inner(input c, input [7:0] a, output reg [7:0] y);"
            + "~~always @(negedge c) y <= a; # m.v:4 # a negative clock edge"
      })
  void refusesAtTheLine(String body, String place, String reason) {
    String text =
        "module m(input clk, input [7:0] a, output [7:0] y);\n"
            + body.replace("~~", "\n\n")
            + "\nendmodule\n";
    var diagnostics = new Diagnostics();
    assertThatThrownBy(() -> YosysImport.read(List.of(narrow(text)), diagnostics))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all().stream().map(Diagnostic::render))
        .singleElement()
        .asString()
        .startsWith(place + ":")
        .contains(reason);
  }

  @Test
  void namesAPortOfAnotherWidth() {
    Block block = narrow("module m(input clk, input [8:0] a, output [7:0] y); endmodule");
    var diagnostics = new Diagnostics();
    assertThatThrownBy(() -> YosysImport.read(List.of(block), diagnostics))
        .isInstanceOf(InputRejectedException.class);
    assertThat(diagnostics.all().get(0).render())
        .contains("m.v:1:1: error: module 'm' has 9 bits at 'a', but its block has 8");
  }

  private void compare(NetModule core, ResetStyle style) throws IOException {
    var simulator = new Simulator(FlatNetlist.of(core), 1);
    var random = new Random(5);
    var bench = new StringBuilder("module bench; reg clk = 0, reset = 0;\n");
    core.inputs().forEach(port -> bench.append(declaration("reg", port)));
    core.outputs().forEach(port -> bench.append(declaration("wire", port)));
    bench.append(VerilogPrinter.moduleName(core, style)).append(" core (clk, ");
    bench.append(style == ResetStyle.SYNC_HIGH ? "reset, " : "!reset, ");
    bench.append(String.join(", ", core.portOrder())).append(");\ninitial begin\n");
    String outputs = core.outputs().stream().map(Port::name).collect(joining(", "));
    List<String> expected = new ArrayList<>();
    for (int cycle = 0; cycle < CYCLES; cycle++) {
      simulator.setReset(cycle % 200 == 0);
      bench.append("reset = ").append(simulator.inReset() ? 1 : 0).append(';');
      for (Port port : core.inputs()) {
        long value = (random.nextInt(8) == 0 ? -1 : random.nextLong()) & Op.mask(port.width());
        simulator.poke(simulator.net(port.name()), value);
        bench.append(port.name()).append(" = 64'd").append(value).append(';');
      }
      if (cycle > 0) {
        bench.append("#1 $display(\"%0d %0d %0d\", ").append(outputs).append(");");
        expected.add(
            core.outputs().stream()
                .map(port -> Long.toString(simulator.peek(port.name())))
                .collect(joining(" ")));
      }
      bench.append("#1 clk = 1; #1 clk = 0;\n");
      simulator.clock();
    }
    try (var workspace = new Workspace(folder)) {
      Files.writeString(workspace.file(Toolchain.BENCH), bench + "end endmodule\n");
      Files.writeString(workspace.file(Toolchain.DESIGN), VerilogPrinter.print(core, style));
      var request = new Toolchain.Request("bench", CYCLES, 1, false, Duration.ofSeconds(30));
      Toolchain.Simulation run = new Icarus(System.getenv("PATH")).build(workspace, request);
      Workspace.Job job = workspace.start(run.tool(), run.arguments());
      job.await(request.limit());
      List<String> found = Files.readAllLines(job.log());
      assertThat(found).hasSameSizeAs(expected);
      for (int i = 0; i < found.size(); i++) {
        assertThat(expected.get(i))
            .as("%s in cycle %d", core.foreign().parameters(), i + 1)
            .isEqualTo(found.get(i));
      }
    }
  }

  private static String declaration(String kind, Port port) {
    return kind + " [" + (port.width() - 1) + ":0] " + port.name() + ";\n";
  }

  private static Block wide(VerilogModule module) {
    var body = new Block.Stallable(module, false, false);
    return block(body, List.of(port("a", 50, 3), port("b", 50, 3)), port("y", 50, 3));
  }

  private static Block narrow(String text) {
    var body = new Block.Stallable(module("m", text, Map.of(), "clk", "", ""), false, false);
    return block(body, List.of(port("a", 8, 1)), port("y", 8, 1));
  }

  private static Block block(Block.Body body, List<StreamPort> inputs, StreamPort output) {
    return new Block("Imported", inputs, List.of(output), body, DECLARED);
  }

  private static StreamPort port(String name, int width, int rate) {
    return new StreamPort(name, width, rate, false, DECLARED);
  }

  private static VerilogModule module(
      String name,
      String text,
      Map<String, Long> parameters,
      String clock,
      String reset,
      String control) {
    var sources = List.of(new VerilogModule.Source(Path.of("m.v"), text));
    return new VerilogModule(
        name, sources, new TreeMap<>(parameters), clock, reset, true, control, null, DECLARED);
  }
}
