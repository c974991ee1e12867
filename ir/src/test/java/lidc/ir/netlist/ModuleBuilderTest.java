package lidc.ir.netlist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ModuleBuilderTest {
  private final ModuleBuilder m = new ModuleBuilder("unit");

  private static NetModule delayLine(int width) {
    var line = new ModuleBuilder("delay");
    Register held = line.register("held", width, 0);
    held.next(line.input("in", width));
    line.output("out", held);
    return line.build();
  }

  @Test
  void whatHasNoBitsVanishes() {
    InstancePorts inner = m.instance("inner", delayLine(0)).connect("in", m.input("data", 0));
    RamPorts ram = m.ram("words", 0, 4);
    ram.write(m.bit(true), m.constant(2, 1), inner.output("out"));
    m.output("same", ram.readRegistered(m.bit(true), m.constant(2, 0)).eq(0));
    NetModule module = m.build();

    assertThat(module.portOrder()).containsExactly("same");
    assertThat(module.rams()).isEmpty();
    assertThat(module.cells()).containsExactly(Cell.source(Op.CONSTANT, 1, 1));
    assertThat(module.needsClock()).isFalse();
  }

  @Test
  void clockAndResetAreNeededThroughInstances() {
    m.instance("inner", delayLine(4)).connect("in", m.constant(4, 1));
    NetModule module = m.build();

    assertThat(module.needsClock()).isTrue();
    assertThat(module.needsReset()).isTrue();
  }

  @Test
  void aRegisterWithoutResetValueNeedsNoReset() {
    m.register("held", 4).next(m.input("in", 4));

    assertThat(m.build().needsReset()).isFalse();
  }

  @Test
  void constantsFold() {
    Wire minusThree = m.constant(8, -3);

    assertThat(minusThree.ashr(1).constantValue()).isEqualTo(0xfe);
    assertThat(minusThree.smul(m.constant(3, 2), 12).constantValue()).isEqualTo(0xffa);
    assertThat(minusThree.low(2).replicate(3).constantValue()).isEqualTo(0b010101);
    assertThat(m.input("x", 8).ult(m.constant(8, 0)).constantValue()).isZero();
  }

  @Test
  void equalOperationsAreSharedAndUnusedOnesDropped() {
    Wire x = m.input("x", 8);
    Wire y = m.input("y", 8);
    m.output("first", x.add(y));
    m.output("second", x.add(y).concat(x.xor(y)).high(8));

    assertThat(m.build().cells()).extracting(Cell::op).containsExactly(Op.INPUT, Op.INPUT, Op.ADD);
  }

  @Test
  void portsKeepTheirNamesAndOthersGiveWay() {
    m.output("sum", m.input("x", 8).add(1).named("sum").not().named("sum"));

    assertThat(m.build().cells().stream().filter(Cell::isNamed))
        .extracting(Cell::name)
        .containsExactly("x", "sum_1", "sum_2");
  }

  @Test
  void modulesOfOneStructureAreEqual() {
    assertThat(delayLine(4)).isEqualTo(delayLine(4)).isNotEqualTo(delayLine(5));
  }

  @Test
  void rejectsOperandsOfDifferentWidths() {
    assertThatThrownBy(() -> m.input("x", 8).add(m.input("y", 4)))
        .hasMessage("module unit: ADD needs 8 bits, not 4");
  }

  @Test
  void rejectsAWireOfAnotherModule() {
    assertThatThrownBy(() -> m.output("y", new ModuleBuilder("other").input("x", 1)))
        .hasMessageContaining("another module");
  }

  @Test
  void rejectsASecondDriver() {
    ForwardWire late = m.wire("late", 1);
    late.drive(m.bit(true));

    assertThatThrownBy(() -> late.drive(m.bit(false))).hasMessageEndingWith("late has two drivers");
  }

  @Test
  void rejectsAnUndrivenRegister() {
    m.register("held", 1, 0);

    assertThatThrownBy(m::build).hasMessageEndingWith("held has no driver");
  }

  @Test
  void rejectsAnUnconnectedInput() {
    m.instance("inner", delayLine(1));

    assertThatThrownBy(m::build).hasMessageEndingWith("inner.in has no driver");
  }

  @Test
  void rejectsTwoPortsOfOneName() {
    m.output("x", m.input("x", 1));

    assertThatThrownBy(m::build).hasMessageEndingWith("x is declared twice");
  }
}
