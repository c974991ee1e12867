package lidc.ir.area;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.Function;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;
import lidc.ir.target.Area;
import lidc.ir.target.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The designs are so small that the fit of the target rounds away. */
class AreaEstimateTest {
  private static final Target XC7 = Target.xc7();
  private static final Target ICE40 = Target.builtIn("ice40").orElseThrow();

  @Test
  void aFourWayMultiplexerIsOneLutOfSixInputs() {
    Function<ModuleBuilder, Wire> design =
        m -> {
          Wire select = m.input("select", 2);
          Wire low = select.bit(0).mux(m.input("a", 2), m.input("b", 2));
          return select.bit(1).mux(low, select.bit(0).mux(m.input("c", 2), m.input("d", 2)));
        };

    assertThat(area(XC7, design).luts()).isEqualTo(2);
    assertThat(area(ICE40, design).luts()).isGreaterThan(3);
  }

  @Test
  void aCarryChainTakesALutABitAndOneInAllToCount() {
    assertThat(area(XC7, m -> m.input("a", 16).add(m.input("b", 16))).luts()).isEqualTo(16);
    assertThat(area(XC7, m -> m.input("a", 16).add(1)).luts()).isEqualTo(1);
    assertThat(area(ICE40, m -> m.input("a", 16).add(1)).luts()).isBetween(16L, 18L);
    assertThat(area(XC7, m -> m.input("a", 24).ult(m.input("b", 24))).luts()).isEqualTo(16);
  }

  @Test
  void deadBitsAndEqualLogicAreNotCounted() {
    Area area =
        area(
            XC7,
            m -> {
              Wire a = m.input("a", 32);
              Wire b = m.input("b", 32);
              Wire first = delayed(m, "first", a.xor(b), 1);
              return first.low(4).concat(delayed(m, "second", b.xor(a), 1).low(4));
            });

    assertThat(area).isEqualTo(new Area(4, 4, 0, 0, 0));
  }

  @Test
  void aConstantPassesALongPipeline() {
    Area area =
        area(
            ICE40,
            m -> delayed(m, "stage", m.input("a", 1).zext(16), 5000).and(m.input("mask", 16)));

    assertThat(area).isEqualTo(new Area(1, 5000, 0, 0, 0));
  }

  @ParameterizedTest
  @CsvSource({"2, 0, 16", "3, 8, 0", "32, 8, 0", "40, 16, 0"})
  void aRowOfRegistersIsAShiftRegister(int length, long luts, long flipFlops) {
    assertThat(area(XC7, m -> delayed(m, "stage", m.input("a", 8), length)))
        .isEqualTo(new Area(luts, flipFlops, 0, 0, 0));
  }

  @Test
  void aResetOrATapEndsAShiftRegister() {
    Area area =
        area(
            XC7,
            m -> {
              Wire tap = delayed(m, "early", m.input("a", 1), 2);
              Register last = m.register("last", 1, 0);
              last.next(delayed(m, "late", tap, 2));
              return last.concat(tap);
            });

    assertThat(area).isEqualTo(new Area(0, 5, 0, 0, 0));
  }

  @Test
  void aMultiplexerWithAConstantBecomesAReset() {
    Area area =
        area(
            XC7,
            m -> delayed(m, "r", m.input("clear", 1).mux(m.constant(8, 5), m.input("a", 8)), 1));

    assertThat(area).isEqualTo(new Area(0, 8, 0, 0, 0));
  }

  @Test
  void aDspBlockTakesItsRegistersAndAnAdder() {
    Function<ModuleBuilder, Wire> design =
        m -> {
          Wire product = delayed(m, "a_held", m.input("a", 16), 1).mul(m.input("b", 16), 32);
          return delayed(m, "sum", delayed(m, "product", product, 1).add(m.input("c", 32)), 1);
        };

    assertThat(area(XC7, design)).isEqualTo(new Area(0, 0, 1, 0, 0));
    assertThat(area(ICE40, design).dsps()).isZero();
    assertThat(area(ICE40, design).luts()).isGreaterThan(500);
  }

  @Test
  void aProductOfFewBitsIsLogicAndKeepsItsRegister() {
    Area area =
        area(
            XC7,
            m -> delayed(m, "r", m.input("a", 4).zext(16).mul(m.input("b", 4).zext(16), 16), 1));

    assertThat(area.dsps()).isZero();
    assertThat(area.flipFlops()).isBetween(8L, 10L);
  }

  @ParameterizedTest
  @CsvSource({"32, 32, 24, 0", "64, 64, 88, 0", "128, 24, 0, 1", "1024, 32, 0, 2"})
  void anArrayGoesToTheCheaperKindOfRam(int words, int width, long luts, long blocks) {
    Area area =
        area(
            XC7,
            m -> {
              RamPorts ram = m.ram("words", width, words);
              ram.write(m.input("write", 1), m.input("to", 10), m.input("data", width));
              return ram.readRegistered(m.input("read", 1), m.input("from", 10));
            });

    assertThat(area.luts()).isEqualTo(luts);
    assertThat(area.blockRams()).isEqualTo(blocks);
    assertThat(area.ramBits()).isEqualTo((long) words * width);
  }

  @Test
  void aRomTakesALutForSixtyFourBitsOfEachColumnThatVaries() {
    long[] contents = new Random(1).longs(256, 0, 256).toArray();

    Area area =
        area(
            XC7, m -> m.ram("rom", 32, 256, contents).readRegistered(m.bit(true), m.input("a", 8)));

    assertThat(area).isEqualTo(new Area(32, 8, 0, 0, 256 * 32));
  }

  @Test
  void eachInstanceHasItsOwnPart() {
    var inner = new ModuleBuilder("inner");
    inner.output("y", inner.input("a", 8).add(inner.input("b", 8)));
    NetModule adder = inner.build();
    var top = new ModuleBuilder("top");
    Wire a = top.input("a", 8);
    top.output(
        "whole",
        top.instance("all", adder).connect("a", a).connect("b", top.input("b", 8)).output("y"));
    top.output(
        "part",
        top.instance("half", adder)
            .connect("a", a)
            .connect("b", top.input("c", 8))
            .output("y")
            .low(4));

    AreaEstimate estimate = AreaEstimate.of(top.build(), XC7);

    assertThat(estimate.by(origin -> estimate.netlist().scopes().get(origin.scope()).name()))
        .hasSize(2)
        .containsEntry("all", new Area(8, 0, 0, 0, 0))
        .containsEntry("half", new Area(4, 0, 0, 0, 0));
  }

  private static Wire delayed(ModuleBuilder m, String name, Wire value, int cycles) {
    Wire late = value;
    for (int i = 0; i < cycles; i++) {
      Register stage = m.register(name + i, value.width());
      stage.next(late);
      late = stage;
    }
    return late;
  }

  private static Area area(Target target, Function<ModuleBuilder, Wire> design) {
    var m = new ModuleBuilder("design");
    m.output("y", design.apply(m));
    return AreaEstimate.of(m.build(), target).total();
  }
}
