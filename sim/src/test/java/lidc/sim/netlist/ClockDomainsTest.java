package lidc.sim.netlist;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import lidc.ir.format.Format;
import lidc.ir.netlist.FlatNetlist;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.PrintCell;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import org.junit.jupiter.api.Test;

class ClockDomainsTest {
  @Test
  void stateMovesAndPrintsOnlyAtTheEdgesOfItsOwnClock() {
    var m = new ModuleBuilder("top");
    var unit = m.instance("unit", counter()).clockedBy(m.input("tick", 1), m.input("clear", 1));
    m.output("count", unit.output("now"));
    m.output("earlier", unit.output("earlier"));
    NetModule top = m.build();
    assertThat(top.needsClock()).isFalse();

    var simulator = new Simulator(FlatNetlist.of(top), 1);
    step(simulator, 1, 1);
    for (int i = 0; i < 5; i++) {
      step(simulator, 1, 0);
    }
    simulator.takePrinted();
    simulator.setReset(true);
    step(simulator, 0, 0);
    step(simulator, 0, 1);
    assertThat(List.of(simulator.peek("count"), simulator.peek("earlier"))).containsExactly(5L, 3L);
    assertThat(simulator.takePrinted()).isEmpty();

    step(simulator, 1, 1);
    assertThat(List.of(simulator.peek("count"), simulator.peek("earlier"))).containsExactly(0L, 4L);
    assertThat(simulator.takePrinted()).isEqualTo("edge");
  }

  private static void step(Simulator simulator, int tick, int clear) {
    simulator.poke(simulator.net("tick"), tick);
    simulator.poke(simulator.net("clear"), clear);
    simulator.clock();
  }

  private static NetModule counter() {
    var m = new ModuleBuilder("counter");
    Register count = m.register("count", 8, 0);
    count.next(count.add(1));
    RamPorts ram = m.ram("ram", 8, 1);
    ram.write(m.bit(true), m.bit(false), count);
    m.output("now", count);
    m.output("earlier", ram.readRegistered(m.bit(true), m.bit(false)));
    m.instance("console", PrintCell.module(List.of(new Format("edge", null, "")), 1))
        .connect(PrintCell.ENABLE, m.bit(true))
        .connect(PrintCell.INDEX, m.bit(false))
        .connect(PrintCell.WORD, m.constant(Long.SIZE, 0));
    return m.build();
  }
}
