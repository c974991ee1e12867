package lidc.verilog.print;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Op;
import lidc.ir.netlist.Port;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.sim.netlist.Simulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerilogPrinterTest {
  private static final int RESET_CYCLES = 2;

  @TempDir Path folder;

  private static NetModule counter(int width) {
    var m = new ModuleBuilder("counter", "Counts steps");
    Register count = m.register("count", width, 0);
    count.loadWhen(m.input("step", 1), count.add(1));
    m.output("value", count);
    return m.build();
  }

  @Test
  void anAddressWrapsAround() throws IOException, InterruptedException {
    var m = new ModuleBuilder("ring");
    Wire at = m.input("at", 2);
    RamPorts ram = m.ram("words", 8, 4, new long[] {10, 11, 12, 13});
    ram.write(m.bit(true), at.add(3), m.constant(8, 99));
    m.output("now", ram.read(at.add(at)));
    m.output("later", ram.readRegistered(m.bit(true), at.add(2)));
    var tools = new OutsideTools(folder);
    tools.lint(m.build(), ResetStyle.SYNC_HIGH);

    assertThat(
            tools.simulate(
                """
                module bench;
                  reg clk = 0;
                  wire [7:0] now, later;
                  ring ring(.clk(clk), .rst(1'b0), .at(2'd3), .now(now), .later(later));
                  initial begin
                    #1 clk = 1;
                    #1 $write("%0d %0d", now, later);
                  end
                endmodule
                """))
        .isEqualTo("99 11");
  }

  @Test
  void printsReadableText() {
    var m = new ModuleBuilder("table");
    Wire go = m.input("input", 2).bit(0);
    InstancePorts counter = m.instance("steps", counter(4)).comment("line 3");
    counter.connect("step", go.and(m.reset().not()));
    m.output("shown", go.mux(counter.output("value"), m.constant(4, 9)));

    assertThat(VerilogPrinter.print(m.build(), ResetStyle.SYNC_HIGH))
        .endsWith(
            """
            module table_ (
              input  wire clk,
              input  wire rst,
              input  wire [1:0] input_,
              output wire [3:0] shown
            );
              wire [3:0] steps_value;

              // line 3
              table___counter steps (
                .clk(clk), .rst(rst), .step(input_[0] & ~rst), .value(steps_value)
              );

              assign shown = input_[0] ? steps_value : 4'd9;

              wire unused = &{input_[1]};
            endmodule

            // Counts steps
            module table___counter (
              input  wire clk,
              input  wire rst,
              input  wire step,
              output wire [3:0] value
            );
              reg [3:0] count;

              always @(posedge clk) begin
                if (rst) begin
                  count <= 4'd0;
                end else begin
                  if (step) count <= count + 4'd1;
                end
              end

              assign value = count;
            endmodule
            """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"result", "clk", "unused"})
  void theTopModuleSharesNoNameWithItsWires(String name) throws Exception {
    var m = new ModuleBuilder(name);
    m.output("result", m.input("x", 4));

    new OutsideTools(folder).lint(m.build(), ResetStyle.SYNC_HIGH);
  }

  @Test
  void printsEachDistinctModuleOnce() {
    var m = new ModuleBuilder("top");
    for (int width : new int[] {4, 5, 4}) {
      m.instance("unit", counter(width)).connect("step", m.bit(true));
    }

    assertThat(VerilogPrinter.print(m.build(), ResetStyle.SYNC_HIGH).lines())
        .filteredOn(line -> line.startsWith("module"))
        .containsExactly("module top (", "module top__counter (", "module top__counter_1 (");
  }

  @ParameterizedTest
  @EnumSource
  void randomDesignsPassLintAndBehaveAsInTheSimulator(ResetStyle reset) throws Exception {
    var tools = new OutsideTools(folder);
    for (int seed = 0; seed < Integer.getInteger("lidc.designs", 3); seed++) {
      NetModule design = RandomDesign.of("top", seed, 2);
      tools.lint(design, reset);
      var expected = new StringBuilder();
      String bench = bench(design, reset, new Random(seed), expected);

      assertThat(tools.simulate(bench)).as("seed %d", seed).isEqualTo(expected.toString());
    }
  }

  @ParameterizedTest
  @EnumSource
  void yosysSynthesisesARandomDesign(ResetStyle reset) throws Exception {
    var tools = new OutsideTools(folder);
    tools.lint(RandomDesign.of("top", 1, 0), reset);

    tools.yosys("synth -flatten -noabc -top top; check -assert");
  }

  @Test
  void yosysInfersARamWithARegisteredRead() throws Exception {
    var m = new ModuleBuilder("top");
    RamPorts ram = m.ram("words", 16, 100, new long[] {1, 2, 3});
    ram.write(m.input("wen", 1), m.input("waddr", 7), m.input("wdata", 16));
    m.output("rdata", ram.readRegistered(m.input("ren", 1), m.input("raddr", 7)));
    var tools = new OutsideTools(folder);
    tools.lint(m.build(), ResetStyle.SYNC_HIGH);

    tools.yosys("synth -run :fine; select -assert-count 1 t:$mem_v2; select -assert-none t:$dff*");
  }

  /** A bench of random inputs; what the simulator makes of them goes to {@code expected}. */
  private static String bench(
      NetModule design, ResetStyle reset, Random random, StringBuilder expected) {
    var simulator = new Simulator(FlatNetlist.of(design), 1);
    var text = new StringBuilder("module bench;\nreg clk = 0;\nreg reset = 0;\n");
    var connections =
        new StringJoiner(
            ", ", "top dut(clk, " + (reset == ResetStyle.SYNC_HIGH ? "" : "!") + "reset, ", ");\n");
    design.portOrder().forEach(port -> connections.add("p_" + port));
    design.inputs().forEach(port -> text.append(declaration("reg", port)));
    design.outputs().forEach(port -> text.append(declaration("wire", port)));
    text.append(connections).append("initial begin\n");
    for (int cycle = 0; cycle < 40; cycle++) {
      text.append("#1 reset = ").append(cycle < RESET_CYCLES ? 1 : 0).append(";\n");
      simulator.setReset(cycle < RESET_CYCLES);
      for (Port port : design.inputs()) {
        long value = random.nextLong() >> random.nextInt(Long.SIZE) & Op.mask(port.width());
        simulator.poke(simulator.net(port.name()), value);
        text.append("p_" + port.name() + " = " + Expressions.literal(port.width(), value) + ";\n");
      }
      text.append("#1;\n");
      for (Port port : cycle < RESET_CYCLES ? List.<Port>of() : design.outputs()) {
        text.append("$display(\"%0d\", p_").append(port.name()).append(");\n");
        expected.append(Long.toUnsignedString(simulator.peek(port.name()))).append('\n');
      }
      text.append("clk = 1; #1 clk = 0;\n");
      simulator.clock();
    }
    return text.append("end\nendmodule\n").toString();
  }

  private static String declaration(String kind, Port port) {
    return kind + " [" + (port.width() - 1) + ":0] p_" + port.name() + ";\n";
  }
}
