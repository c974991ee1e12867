package lidc.verilog.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import lidc.ir.netlist.InstancePorts;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.source.Location;
import lidc.ir.system.Block;
import lidc.ir.system.Contract;
import lidc.ir.system.Stage;
import lidc.ir.system.StreamPort;
import lidc.verilog.core.Core;
import lidc.verilog.link.RelayLink;
import lidc.verilog.proof.Assembly;
import lidc.verilog.proof.Proof;
import lidc.verilog.proof.SmallCores;
import lidc.verilog.proof.Specification;
import lidc.verilog.unit.Schematic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A shell, with the link that holds each of its results, computes what its core does. */
class ShellProofsTest {
  @ParameterizedTest
  @MethodSource({"shells", "rates", "creditWrappers"})
  void holds(Proof proof) {
    proof.check();
  }

  @Test
  void everyKindOfCoreIsProven() {
    assertThat(SmallCores.all().stream().<Class<?>>map(Core::getClass))
        .contains(Core.class.getPermittedSubclasses());
  }

  static Stream<Proof> shells() {
    return SmallCores.all().stream().map(ShellProofsTest::shell);
  }

  private static Proof shell(Core core) {
    Specification firing =
        tokens -> {
          boolean fires = tokens.has(0);
          if (fires) {
            tokens.give(0, SmallCores.fire(core, tokens, tokens.take(0)));
          }
          return fires;
        };
    boolean isPrimed = sourceOf(core) == Stage.Source.PRIMED_REGISTER;
    return new Proof(
        "shell of " + core,
        linked(SmallCores.BLOCK, core),
        isPrimed ? firing.after(tokens -> tokens.give(0, 0)) : firing);
  }

  /** A firing takes two tokens of a and one of b, and gives two of c and one of d. */
  static Stream<Proof> rates() {
    Block block =
        SmallCores.block(List.of(port("a", 2), port("b", 1)), List.of(port("c", 2), port("d", 1)));
    Specification swaps =
        tokens -> {
          boolean isSecond = tokens.memory() != 0;
          if (!tokens.has(0) || (isSecond && !tokens.has(1))) {
            return false;
          }
          if (isSecond) {
            tokens.give(0, tokens.take(0));
            tokens.give(0, tokens.memory() - 1);
            tokens.give(1, tokens.take(1));
          }
          tokens.remember(isSecond ? 0 : 1 + tokens.take(0));
          return true;
        };
    return Stream.of(
            new Core.Stallable(swap(block, Core.ENABLE), false, false),
            new Core.FreeRunning(swap(block, Core.START), new Contract(0, 3, 1)))
        .map(core -> new Proof("rates of " + core, linked(block, core), swaps));
  }

  static Stream<Proof> creditWrappers() {
    return Stream.of(new Contract(0, 1, 1), new Contract(2, 1, 1), new Contract(3, 2, 2))
        .flatMap(contract -> Stream.of(1, 2, 3).map(depth -> credits(contract, depth)));
  }

  private static Proof credits(Contract contract, int depth) {
    var m = new ModuleBuilder("calls");
    InstancePorts core = m.instance("core", CreditWrapper.of(SmallCores.fixed(contract), depth));
    core.connect(Core.START, m.input("in_valid", 1).and(core.output(Core.CAN_START)))
        .connect(Core.input(SmallCores.IN, 0), m.input("in_data", 1))
        .connect(Core.RELEASE, m.input("out_ready", 1).and(core.output(Core.DONE)));
    m.output("in_ready", core.output(Core.CAN_START));
    m.output("out_valid", core.output(Core.DONE));
    m.output("out_data", core.output(Core.output(SmallCores.OUT, 0)));
    return new Proof(
        depth + " credits for " + contract,
        new Schematic(m.build(), List.of("in"), List.of("out")),
        Specification.lanes(1, bit -> bit ^ 1));
  }

  private static StreamPort port(String name, int rate) {
    return new StreamPort(name, 1, rate, false, Location.NONE);
  }

  private static NetModule swap(Block block, String control) {
    var m = new ModuleBuilder("swap");
    m.input(control, 1);
    for (int i = 0; i < block.inputs().size(); i++) {
      StreamPort from = block.inputs().get(i);
      for (int k = 0; k < from.rate(); k++) {
        m.output(
            Core.output(block.outputs().get(i), from.rate() - 1 - k),
            m.input(Core.input(from, k), from.width()));
      }
    }
    return m.build();
  }

  private static Stage.Source sourceOf(Core core) {
    if (core instanceof Core.Stallable stallable && stallable.registered()) {
      return stallable.primed() ? Stage.Source.PRIMED_REGISTER : Stage.Source.BLOCK_REGISTER;
    }
    return Stage.Source.OWN_REGISTER;
  }

  private static Schematic linked(Block block, Core core) {
    var whole = new Assembly();
    InstancePorts shell = whole.add(Shell.of(block, core));
    block.inputs().forEach(port -> whole.input(shell, Shell.channel(port, true), port.width()));
    for (StreamPort port : block.outputs()) {
      var relay = new Stage.Relay(0, 1, List.of(), List.of(0), sourceOf(core));
      InstancePorts link = whole.add(RelayLink.of(port.width(), relay));
      whole.join(shell, Shell.channel(port, false), link, "in");
      whole.output(link, "out");
    }
    return whole.build();
  }
}
