package lidc.bench;

import java.util.function.BinaryOperator;
import java.util.function.Function;
import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.RamPorts;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** Small netlists that each hold one kind of logic, to be routed between registers. */
final class Probes {
  private Probes() {}

  static NetModule binary(int width, BinaryOperator<Wire> operation) {
    return of(m -> operation.apply(m.input("a", width), m.input("b", width)));
  }

  static NetModule reduction(int width) {
    return of(m -> m.input("a", width).any());
  }

  static NetModule shift(int width) {
    int countBits = Integer.SIZE - Integer.numberOfLeadingZeros(width - 1);
    return of(m -> m.input("a", width).ashr(m.input("count", countBits)));
  }

  /** One select for all bits. */
  static NetModule mux(int width) {
    return of(m -> m.input("select", 1).mux(m.input("a", width), m.input("b", width)));
  }

  /** One enable for all bits. */
  static NetModule register(int bits) {
    return of(
        m -> {
          Wire enable = m.input("enable", 1);
          Wire word = m.input("a", Math.min(bits, Integer.SIZE));
          for (int done = 0; done < bits; done += word.width()) {
            Register stage = m.register("stage", word.width());
            stage.loadWhen(enable, word);
            word = stage;
          }
          return word;
        });
  }

  /** A RAM that is read within the cycle, at an address that comes from a register. */
  static NetModule queue(int addressWidth, int width) {
    return of(
        m -> {
          RamPorts words = m.ram("words", width, 1 << addressWidth);
          Wire address = m.input("address", addressWidth);
          words.write(m.input("enable", 1), m.input("tail", addressWidth), m.input("a", width));
          return words.read(address);
        });
  }

  /** Passes on the words of an array, for which the harness has block RAMs. */
  static NetModule ramOutput(int width) {
    return of(
        m -> {
          m.output("array_ren", m.input("enable", 1));
          m.output("array_raddr", m.input("address", Byte.SIZE));
          return m.input("array_rdata", width);
        });
  }

  private static NetModule of(Function<ModuleBuilder, Wire> logic) {
    var m = new ModuleBuilder("probe");
    m.output("y", logic.apply(m));
    return m.build();
  }
}
