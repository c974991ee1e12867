package lidc.cli.yosys;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import lidc.cli.yosys.YosysDesign.FlatModule;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/**
 * One of Yosys's flip-flop cells. An asynchronous control overrides both what it shows and what it
 * loads. Bits with an initial value are a RAM of one word, since only a RAM can power up with one.
 */
final class FlipFlops {
  static final Set<String> TYPES = Set.of("$dff", "$adff", "$aldff", "$dffsr");

  /** The inputs that act on the output at once. */
  static final List<String> ASYNCHRONOUS = List.of("ARST", "ALOAD", "AD", "SET", "CLR");

  private final ModuleBuilder m;
  private final YosysCell cell;
  private final Signals signals;
  private final List<Wire> held = new ArrayList<>();
  private final List<Consumer<Wire>> loads = new ArrayList<>();

  FlipFlops(ModuleBuilder m, YosysCell cell, Signals signals, FlatModule module) {
    this.m = m;
    this.cell = cell;
    this.signals = signals;
    List<Integer> nets = cell.port("Q");
    String name = module.names().getOrDefault(nets, "state");
    for (int low = 0; low < nets.size(); low += Word.LIMB) {
      addLimb(name, nets.subList(low, Math.min(nets.size(), low + Word.LIMB)), module.initial());
    }
  }

  Word output() {
    return overridden(new Word(held));
  }

  void connectInput() {
    Word next = overridden(signals.read(cell, "D"));
    for (int i = 0; i < loads.size(); i++) {
      loads.get(i).accept(next.limbs().get(i));
    }
  }

  private void addLimb(String name, List<Integer> nets, Map<Integer, Boolean> initial) {
    if (nets.stream().noneMatch(initial::containsKey)) {
      Register register = m.register(name, nets.size());
      held.add(register);
      loads.add(register::next);
      return;
    }
    long value = 0;
    for (int i = 0; i < nets.size(); i++) {
      value |= (initial.getOrDefault(nets.get(i), false) ? 1L : 0L) << i;
    }
    RamPorts word = m.ram(name + "_word", nets.size(), 1, new long[] {value});
    held.add(word.read(m.bit(false)).named(name));
    loads.add(next -> word.write(m.bit(true), m.bit(false), next));
  }

  private Word overridden(Word value) {
    return switch (cell.type()) {
      case "$adff" -> resetValue().when(active("ARST").wire(), value);
      case "$aldff" -> signals.read(cell, "AD").when(active("ALOAD").wire(), value);
      case "$dffsr" -> value.zip(active("SET"), Wire::or).zip(active("CLR").not(), Wire::and);
      default -> value;
    };
  }

  private Word active(String control) {
    Word level = signals.read(cell, control);
    return cell.flag(control + "_POLARITY") ? level : level.not();
  }

  private Word resetValue() {
    List<Wire> limbs = new ArrayList<>();
    for (Wire limb : held) {
      limbs.add(limb.constant(cell.bits("ARST_VALUE", limbs.size() * Word.LIMB, limb.width())));
    }
    return new Word(limbs);
  }
}
