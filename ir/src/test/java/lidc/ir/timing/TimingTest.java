package lidc.ir.timing;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.target.Target;
import lidc.ir.timing.CriticalPath.Step;
import org.junit.jupiter.api.Test;

class TimingTest {
  private static final int ADD = 1870;
  private static final int COMPARE = 1540;
  private static final int CLOCK_TO_OUT = 250;
  private static final int SETUP = 100;
  private static final int RAM_OUTPUT = 1600;
  private static final int RAM_SETUP = 500;

  private final Target target = Target.xc7();

  private static NetModule accumulator() {
    var m = new ModuleBuilder("accumulator");
    Wire x = m.input("x", 32);
    Register total = m.register("total", 32, 0);
    Wire sum = total.add(x).named("sum");
    total.loadWhen(m.input("go", 1), sum);
    m.output("zero", sum.eq(0));
    m.output("half", x.high(16).sext(32));
    return m.build();
  }

  @Test
  void findsEachKindOfPathInAUnit() {
    UnitTiming timing = UnitTiming.of(accumulator(), target);

    assertThat(timing.delay("x", "zero")).hasValue(ADD + COMPARE);
    assertThat(timing.delay("x", "half")).hasValue(0);
    assertThat(timing.delay("go", "zero")).isEmpty();
    assertThat(timing.toState()).containsExactly(entry("x", ADD + SETUP), entry("go", SETUP));
    assertThat(timing.fromState()).containsExactly(entry("zero", CLOCK_TO_OUT + ADD + COMPARE));
    assertThat(timing.internal()).isEqualTo(CLOCK_TO_OUT + ADD + SETUP);
  }

  @Test
  void ramPortsHaveTheirOwnTimes() {
    var m = new ModuleBuilder("store");
    RamPorts ram = m.ram("words", 8, 32);
    Wire address = m.input("address", 5);
    ram.write(m.bit(true), address, m.input("data", 8));
    m.output("late", ram.readRegistered(m.bit(true), address));
    m.output("now", ram.read(address));
    UnitTiming timing = UnitTiming.of(m.build(), target);

    assertThat(timing.toState())
        .containsOnly(entry("address", RAM_SETUP), entry("data", RAM_SETUP));
    assertThat(timing.delay("address", "now")).hasValue(600);
    assertThat(timing.delay("address", "late")).isEmpty();
    assertThat(timing.fromState())
        .containsExactly(entry("late", RAM_OUTPUT), entry("now", CLOCK_TO_OUT + 600));
  }

  @Test
  void theCriticalPathCrossesModulesAndIncludesOutsideTimes() {
    var m = new ModuleBuilder("top");
    InstancePorts unit = m.instance("unit", accumulator());
    unit.connect("x", m.input("rdata", 32)).connect("go", m.bit(true));
    m.output("wen", unit.output("zero"));

    CriticalPath path =
        CriticalPath.of(m.build(), target, port -> port.equals("rdata") ? RAM_OUTPUT : RAM_SETUP);

    assertThat(path.delay()).isEqualTo(RAM_OUTPUT + ADD + COMPARE + RAM_SETUP);
    assertThat(path.steps())
        .startsWith(new Step("rdata", RAM_OUTPUT), new Step("unit.sum", RAM_OUTPUT + ADD))
        .endsWith(new Step("wen", path.delay()));
  }
}
