package lidc.verilog.print;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import lidc.ir.area.AreaEstimate;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.target.Area;
import lidc.ir.target.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Yosys finds the hard cells in the printed form of registers, products and sums. */
class MappingTest {
  @Test
  void aPipelineWithOneEnableTakesADspBlockAndShiftRegistersAlone(@TempDir Path folder)
      throws IOException, InterruptedException {
    var m = new ModuleBuilder("design_");
    Wire enable = m.input("enable", 1);
    Wire a = delayed(m, "a", enable, m.input("a", 16), 1);
    Wire b = delayed(m, "b", enable, m.input("b", 16), 1);
    Wire sum = delayed(m, "product", enable, a.mul(b, 32), 1).add(m.input("c", 32));
    m.output("y", delayed(m, "sum", enable, sum, 1));
    m.output("late", delayed(m, "row", enable, m.input("d", 8), 5));
    NetModule design = m.build();
    var tools = new OutsideTools(folder);
    tools.lint(design, ResetStyle.SYNC_HIGH);

    tools.yosys(
        "synth_xilinx -flatten -noiopad -top design_; select -assert-count 1 t:DSP48E1;"
            + " select -assert-count 8 t:SRL16E; select -assert-none t:FD* t:LUT* t:CARRY4");

    assertThat(AreaEstimate.of(design, Target.xc7()).total()).isEqualTo(new Area(8, 0, 1, 0, 0));
  }

  private static Wire delayed(ModuleBuilder m, String name, Wire enable, Wire value, int cycles) {
    Wire late = value;
    for (int i = 0; i < cycles; i++) {
      Register stage = m.register(name + i, value.width());
      stage.loadWhen(enable, late);
      late = stage;
    }
    return late;
  }
}
