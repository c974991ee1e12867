package lidc.verilog.bus;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** Small pieces of logic that the parts of a bus interface share. */
final class Wiring {
  private Wiring() {}

  /** The bits that hold every number from 0 to {@code largest}. */
  static int widthOf(long largest) {
    return Long.SIZE - Long.numberOfLeadingZeros(largest);
  }

  /** Drives a flag that rises after {@code set}, and else falls after {@code clear}. */
  static void flag(Register flag, Wire set, Wire clear) {
    flag.next(set.or(flag.and(clear.not())));
  }

  /** The choice whose bit of a one-hot select is high. With none, it may be anything. */
  static Wire oneOf(List<? extends Wire> select, List<Wire> choices) {
    Wire first = choices.get(0);
    if (choices.stream()
            .allMatch(each -> each.isConstant() && each.constantValue() == first.constantValue())
        || choices.size() == 1) {
      return first;
    }
    return ModuleBuilder.tree(
        IntStream.range(0, choices.size())
            .mapToObj(i -> choices.get(i).and(select.get(i).replicate(first.width())))
            .toList(),
        Wire::or);
  }

  /** The choice with that number. Past the last, it is any of them. */
  static Wire numbered(Wire number, List<Wire> choices) {
    if (choices.size() == 1) {
      return choices.get(0);
    }
    int bit = widthOf(choices.size() - 1L) - 1;
    return number
        .bit(bit)
        .mux(
            numbered(number, choices.subList(1 << bit, choices.size())),
            numbered(number, choices.subList(0, 1 << bit)));
  }

  /** One wire of several, lowest first. */
  static Wire joined(List<? extends Wire> parts) {
    return ModuleBuilder.tree(parts, (low, high) -> high.concat(low));
  }

  /** Words, lowest first, cut into parts of that width, with zeros after the end of each. */
  static List<Wire> cut(List<? extends Wire> words, int width) {
    var parts = new ArrayList<Wire>();
    for (Wire word : words) {
      for (int low = 0; low < word.width(); low += width) {
        parts.add(word.slice(Math.min(low + width, word.width()) - 1, low).zext(width));
      }
    }
    return parts;
  }

  /** What {@code value} was at the last edge where {@code enable} was high. */
  static Wire delayed(ModuleBuilder m, String name, Wire enable, Wire value) {
    Register register = m.register(name, value.width());
    register.loadWhen(enable, value);
    return register;
  }

  static List<Wire> either(Wire select, List<Wire> ifTrue, List<Wire> ifFalse) {
    return IntStream.range(0, ifTrue.size())
        .mapToObj(i -> select.mux(ifTrue.get(i), ifFalse.get(i)))
        .toList();
  }
}
