package lidc.verilog.arithmetic;

import java.util.ArrayList;
import java.util.List;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** Words of one width that load together, packed into as few registers as will hold them. */
final class Bank {
  private final List<Register> registers = new ArrayList<>();
  private final List<Wire> words = new ArrayList<>();
  private final int perRegister;

  Bank(ModuleBuilder m, String name, int count, int width) {
    perRegister = Long.SIZE / width;
    for (int at = 0; at < count; at += perRegister) {
      Register register = m.register(name, Math.min(perRegister, count - at) * width);
      registers.add(register);
      for (int low = 0; low < register.width(); low += width) {
        words.add(register.slice(low + width - 1, low));
      }
    }
  }

  /** The same words, as they were when {@code load} was last true. */
  static List<Wire> held(ModuleBuilder m, String name, Wire load, List<Wire> words) {
    if (words.stream().allMatch(Wire::isConstant)) {
      return words;
    }
    var bank = new Bank(m, name, words.size(), words.get(0).width());
    bank.loadWhen(load, words);
    return bank.words;
  }

  List<Wire> words() {
    return words;
  }

  void loadWhen(Wire enable, List<Wire> next) {
    for (int i = 0; i < registers.size(); i++) {
      registers.get(i).loadWhen(enable, packed(next, i));
    }
  }

  /** Loads the first words if {@code choice} is true, and else the second. */
  void loadWhen(Wire enable, Wire choice, List<Wire> ifTrue, List<Wire> ifFalse) {
    for (int i = 0; i < registers.size(); i++) {
      registers.get(i).loadWhen(enable, choice.mux(packed(ifTrue, i), packed(ifFalse, i)));
    }
  }

  private Wire packed(List<Wire> all, int register) {
    int from = register * perRegister;
    return all.subList(from, Math.min(from + perRegister, all.size())).stream()
        .reduce((lower, upper) -> upper.concat(lower))
        .orElseThrow();
  }
}
