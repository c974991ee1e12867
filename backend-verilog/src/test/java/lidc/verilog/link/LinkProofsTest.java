package lidc.verilog.link;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Wire;
import lidc.ir.system.Connection.Style;
import lidc.ir.system.LinkSizing;
import lidc.ir.system.Stage;
import lidc.verilog.proof.Proof;
import lidc.verilog.proof.Specification;
import lidc.verilog.unit.Schematic;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every link and crossing is a queue. */
class LinkProofsTest {
  private static final List<Long> TOKENS = List.of(1L, 0L, 0L, 1L);

  @ParameterizedTest
  @MethodSource({"links", "crossings"})
  void holds(Proof proof) {
    proof.check();
  }

  static Stream<Proof> links() {
    return Arrays.stream(Style.values())
        .flatMap(
            style ->
                switch (style) {
                  case RELAY ->
                      Stream.of(
                          relay(1, 0),
                          relay(2, 0),
                          relay(3, 4),
                          relay(1, 0, 0),
                          relay(2, 1, 2),
                          relay(1, 2, 2),
                          relay(1, 0, 0, 0));
                  case CREDIT, ACK_NACK ->
                      Stream.of(
                          repeaters(style, 0, 1, 0),
                          repeaters(style, 0, 2, 2),
                          repeaters(style, 1, 1, 0),
                          repeaters(style, 1, 2, 1),
                          repeaters(style, 1, LinkSizing.fullRateQueue(style, 1), 0),
                          repeaters(style, 2, 2, 0));
                  case ON_OFF ->
                      Stream.of(
                          repeaters(style, 0, 2, 0),
                          repeaters(style, 0, 3, 1),
                          repeaters(style, 0, 3, 3),
                          repeaters(style, 1, 4, 0));
                });
  }

  static Stream<Proof> crossings() {
    return Stream.of(
        crossing(1, 1, true),
        crossing(1, 2, true),
        crossing(1, 3, true),
        crossing(0, 4, true),
        crossing(1, 2, false),
        crossing(0, 3, false));
  }

  private static Proof relay(int queue, Integer... marking) {
    List<Long> tokens = TOKENS.subList(0, Arrays.stream(marking).reduce(0, Integer::sum));
    var relay =
        new Stage.Relay(
            marking.length - 1, queue, tokens, List.of(marking), Stage.Source.OWN_REGISTER);
    return new Proof(relay.toString(), link(RelayLink.of(1, relay)), Specification.queue(tokens));
  }

  private static Proof repeaters(Style style, int repeaters, int queue, int initial) {
    List<Long> tokens = TOKENS.subList(0, initial);
    return new Proof(
        new Stage.Repeaters(style, repeaters, queue, tokens).toString(),
        link(RepeaterLinks.of(style, 1, repeaters, queue, tokens)),
        Specification.queue(tokens));
  }

  /** The sender is in the writer's domain, and so offers nothing until that leaves reset. */
  private static Proof crossing(int width, int slots, boolean backPressure) {
    var m = new ModuleBuilder("top");
    Crossing.Domain from = domain(m, "in");
    Crossing.Domain to = domain(m, "out");
    Crossing crossing =
        backPressure
            ? Crossing.connect(m, "link", width, slots, from, to, null)
            : Crossing.connectWithoutBackPressure(m, "link", width, slots, from, to, null);
    Wire runs = from.reset().not();
    crossing.connectIn(m.input("in_valid", 1).and(runs), m.input("in_data", width));
    crossing.connectOutReady(m.input("out_ready", 1));
    m.output("in_ready", crossing.inReady().and(runs));
    m.output("out_valid", crossing.outValid());
    m.output("out_data", crossing.outData());
    return new Proof(
        "crossing of %d x %d bits, back-pressure %b".formatted(slots, width, backPressure),
        link(m.build()),
        Specification.queue(List.of()),
        backPressure ? Integer.MAX_VALUE : slots);
  }

  private static Crossing.Domain domain(ModuleBuilder m, String channel) {
    Wire clock = m.input(channel + Proof.CLOCK, 1);
    InstancePorts reset = m.instance("reset_of_" + channel, ResetSynchroniser.module());
    return new Crossing.Domain(
        clock, reset.clockedBy(clock, m.reset()).output(ResetSynchroniser.OUTPUT));
  }

  private static Schematic link(NetModule module) {
    return new Schematic(module, List.of("in"), List.of("out"));
  }
}
