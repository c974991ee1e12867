package lidc.ir.netlist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FlatNetlistTest {
  private static NetModule inverter() {
    var m = new ModuleBuilder("inverter");
    m.output("out", m.input("in", 1).not().named("flipped"));
    return m.build();
  }

  /** Inverters, each declared before the one that drives it. */
  private static NetModule chain(int length) {
    var m = new ModuleBuilder("chain");
    NetModule inverter = inverter();
    InstancePorts consumer = m.instance("u0", inverter);
    m.output("y", consumer.output("out"));
    for (int i = 1; i < length; i++) {
      InstancePorts producer = m.instance("u" + i, inverter);
      consumer.connect("in", producer.output("out"));
      consumer = producer;
    }
    consumer.connect("in", m.input("x", 1));
    return m.build();
  }

  @Test
  void ordersALongChainOperandsFirst() {
    FlatNetlist flat = FlatNetlist.of(chain(30_000));

    assertThat(flat.size()).isEqualTo(30_001);
    assertThat(IntStream.range(1, flat.size())).allMatch(net -> flat.a(net) == net - 1);
  }

  @Test
  void aNetHasAllItsNamesAndIsCalledAfterItsDriver() {
    FlatNetlist flat = FlatNetlist.of(chain(2));

    assertThat(flat.find("u0.in")).isPresent().isEqualTo(flat.find("u1.out"));
    assertThat(flat.find("u0.missing")).isEmpty();
    assertThat(flat.names()).containsExactly("x", "u1.flipped", "u0.flipped");
  }

  @Test
  void namesACombinationalLoopAcrossModules() {
    var m = new ModuleBuilder("ring");
    InstancePorts gate = m.instance("gate", inverter());
    gate.connect("in", gate.output("out").named("back"));
    NetModule ring = m.build();

    assertThatThrownBy(() -> FlatNetlist.of(ring))
        .hasMessage("module ring: combinational loop: gate.in -> gate.flipped -> back");
  }

  @Test
  void aRegisterBreaksALoop() {
    var m = new ModuleBuilder("toggle");
    Register state = m.register("state", 1, 0);
    state.next(state.not());
    FlatNetlist flat = FlatNetlist.of(m.build());

    assertThat(flat.op(flat.a(flat.find("state").orElseThrow()))).isEqualTo(Op.NOT);
  }
}
