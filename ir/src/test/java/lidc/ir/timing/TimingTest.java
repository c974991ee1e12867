package lidc.ir.timing;

import static java.util.Map.entry;
import static lidc.ir.timing.CriticalPath.UNTIMED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.source.Diagnostics;
import lidc.ir.source.Location;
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
        .extracting(Step::unit, Step::time)
        .containsExactly(
            tuple("", RAM_OUTPUT),
            tuple("unit", RAM_OUTPUT + ADD + COMPARE),
            tuple("", path.delay()));
    assertThat(path.steps()).extracting(Step::wire).startsWith("rdata").endsWith("wen");
  }

  private static NetModule incrementer() {
    var m = new ModuleBuilder("incrementer");
    m.output("y", m.input("x", 32).add(1));
    return m.build();
  }

  @Test
  void aStepHasTheSourceOfTheInnermostInstanceThatNamesOne() {
    var outerLine = new Location("a.c", 3, 1, "");
    var innerLine = new Location("a.c", 4, 1, "");
    var pair = new ModuleBuilder("pair");
    Wire once = pair.instance("plain", incrementer()).connect("x", pair.input("x", 32)).output("y");
    pair.output(
        "y", pair.instance("own", incrementer()).at(innerLine).connect("x", once).output("y"));
    var m = new ModuleBuilder("top");
    m.output(
        "y",
        m.instance("loop", pair.build()).at(outerLine).connect("x", m.input("x", 32)).output("y"));

    assertThat(CriticalPath.of(m.build(), target, port -> 0).steps())
        .extracting(Step::unit, Step::location, Step::time)
        .containsSequence(tuple("loop", outerLine, ADD), tuple("loop.own", innerLine, 2 * ADD));
  }

  @Test
  void aPathBetweenClocksCountsForNeither() {
    var m = new ModuleBuilder("top");
    InstancePorts first = m.instance("first", accumulator()).clockedBy(m.input("a", 1), m.reset());
    InstancePorts second =
        m.instance("second", accumulator()).clockedBy(m.input("b", 1), m.reset());
    first.connect("x", m.input("x", 32)).connect("go", m.bit(true));
    second.connect("x", first.output("zero").zext(32)).connect("go", m.bit(true));
    var timing = new DesignTiming(m.build(), target);

    assertThat(timing.longest("a", port -> port.equals("x") ? RAM_OUTPUT : UNTIMED).delay())
        .isEqualTo(RAM_OUTPUT + ADD + SETUP);
    assertThat(timing.longest("b", port -> UNTIMED).delay()).isEqualTo(CLOCK_TO_OUT + ADD + SETUP);
  }

  private static Target xc7With(String settings) {
    return Target.parse("t", Target.builtInText("xc7") + settings, new Diagnostics());
  }

  @Test
  void oneBitThatSteersAWordPaysForItsFanOut() {
    var m = new ModuleBuilder("steering");
    Wire x = m.input("x", 32);
    Register held = m.register("held", 32);
    Wire enable = m.input("enable", 1);
    held.loadWhen(enable, x);
    m.register("other", 32).loadWhen(enable, x);
    m.output("chosen", m.input("select", 1).mux(x, held));
    m.output("mask", m.input("keep", 1).replicate(16));
    UnitTiming timing =
        UnitTiming.of(m.build(), xc7With("delay fan-out 1:0 32:3.1\ndelay enable 32:1 128:4\n"));

    assertThat(timing.delay("x", "chosen")).hasValue(1120);
    assertThat(timing.delay("select", "chosen")).hasValue(1120 + 3100);
    assertThat(timing.delay("keep", "mask")).hasValue(1500);
    assertThat(timing.toState()).containsOnly(entry("x", SETUP), entry("enable", SETUP + 2000));
  }

  @Test
  void aChoiceOfAConstantIsFreeOnlyIfNothingButARegisterReadsIt() {
    var m = new ModuleBuilder("clearing");
    Wire clear = m.input("clear", 1);
    m.register("alone", 32).next(clear.mux(m.constant(32, 5), m.input("x", 32)));
    Wire shared = clear.mux(m.constant(32, 5), m.input("y", 32));
    m.register("beside", 32).next(shared);
    m.output("shared", shared);

    assertThat(UnitTiming.of(m.build(), target).toState())
        .contains(entry("x", SETUP), entry("y", 1120 + SETUP));
  }

  @Test
  void aRamOfFlipFlopsDecodesItsAddressIntoEnables() {
    var m = new ModuleBuilder("queue");
    RamPorts ram = m.ram("words", 8, 32);
    ram.write(m.input("push", 1), m.input("tail", 5), m.input("data", 8));
    m.output("word", ram.read(m.input("head", 5)));
    UnitTiming timing = UnitTiming.of(m.build(), xc7With("distributed-ram no\ndelay enable 8:2\n"));

    int decoded = 300 + 2000 + SETUP;
    assertThat(timing.toState())
        .containsOnly(entry("push", decoded), entry("tail", decoded), entry("data", RAM_SETUP));
  }
}
