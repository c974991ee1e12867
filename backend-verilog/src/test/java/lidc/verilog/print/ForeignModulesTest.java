package lidc.verilog.print;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import lidc.ir.netlist.MalformedNetlistException;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.Contract;
import lidc.ir.system.StreamPort;
import lidc.ir.system.VerilogModule;
import lidc.verilog.core.VerilogCores;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ForeignModulesTest {
  private static final String SOURCE =
      """
      `timescale 1ns / 1ps // module in_a_comment
      `default_nettype none
      module halves #(parameter W = 1) (input wire [2*W-1:0] a, output wire [W-1:0] block);
        assign block = a[2*W-1:W] - a[W-1:0];
      endmodule
      module spare (input wire a, output wire y);
        assign y = a;
      endmodule
      """
          + register("sync_high", "", "r")
          + register("sync_low", "", "!r")
          + register("async_high", " or posedge r", "r")
          + register("async_low", " or negedge r", "!r");

  @ParameterizedTest
  @EnumSource
  void isLintCleanWithEveryKindOfReset(ResetStyle style, @TempDir Path folder) throws Exception {
    new OutsideTools(folder).lint(top("system"), style);
  }

  @Test
  void appendsWhatTheDesignReachesOnce() {
    assertThat(VerilogPrinter.print(top("system"), ResetStyle.SYNC_HIGH))
        .containsOnlyOnce("module halves")
        .contains("sync_low #(.W(40)) ", ".a({in_a_1, in_a_0})")
        .doesNotContain("module spare");
  }

  @Test
  void theTopModuleGivesWayToAModuleOfItsName() {
    assertThat(VerilogPrinter.moduleName(top("halves"), ResetStyle.SYNC_HIGH)).isEqualTo("halves_");
  }

  @Test
  void aBehaviourMustHaveThePortsOfTheCore() {
    assertThatThrownBy(() -> VerilogCores.of(block("sync_low"), new ModuleBuilder("none").build()))
        .isInstanceOf(MalformedNetlistException.class)
        .hasMessageContaining("input in_a_0:40");
  }

  private static String register(String name, String event, String active) {
    return """
        module %s #(parameter W = 1) (
          input wire c, input wire r, input wire [2*W-1:0] a, output reg [W-1:0] y);
          wire [W-1:0] difference;
          halves #(W) inner (a, difference);
          always @(posedge c%s) if (%s) y <= 0; else y <= difference;
        endmodule
        """
        .formatted(name, event, active);
  }

  private static NetModule top(String name) {
    var m = new ModuleBuilder(name);
    Wire x = m.input("x", 40);
    Register last = m.register("last", 40, 0);
    last.next(x);
    for (String module : List.of("sync_high", "sync_low", "async_high", "async_low")) {
      var core = m.instance("core", VerilogCores.of(block(module), null).module());
      core.connect("start", m.bit(true)).connect("in_a_0", x).connect("in_a_1", last);
      m.output("from_" + module, core.output("out_y_0"));
    }
    return m.build();
  }

  private static Block block(String name) {
    var sources = List.of(new VerilogModule.Source(Path.of("blocks.v"), SOURCE));
    var module =
        new VerilogModule(
            name,
            sources,
            new TreeMap<>(Map.of("W", 40L)),
            "c",
            "r",
            name.endsWith("low"),
            "",
            null,
            Location.NONE);
    return new Block(
        name,
        List.of(new StreamPort("a", 40, 2, false, Location.NONE)),
        List.of(new StreamPort("y", 40, 1, false, Location.NONE)),
        new Block.Fixed(module, new Contract(1, 1, 1)),
        Location.NONE);
  }
}
