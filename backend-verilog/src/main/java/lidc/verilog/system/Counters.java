package lidc.verilog.system;

import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.Register;
import lidc.ir.netlist.Wire;

/** The counters that shells are made of. */
public final class Counters {
  private Counters() {}

  public static int bitsFor(long most) {
    return Long.SIZE - Long.numberOfLeadingZeros(most);
  }

  /** Counts steps from 0, and starts again after {@code length} of them. */
  public static Wire modulo(ModuleBuilder m, String name, int length, Wire step) {
    if (length == 1) {
      return m.constant(1, 0);
    }
    Register count = m.register(name, bitsFor(length - 1L), 0);
    count.loadWhen(
        step,
        Integer.bitCount(length) == 1
            ? count.add(1)
            : count.eq(length - 1L).mux(count.constant(0), count.add(1)));
    return count;
  }

  /** Whether a count of {@link #modulo} is from {@code first} to {@code last}. */
  public static Wire within(Wire count, int length, int first, int last) {
    if (first == last && length > 1) {
      return count.eq(first);
    }
    Wire always = count.low(1).constant(1);
    return (first == 0 ? always : count.constant(first).ule(count))
        .and(last == length - 1 ? always : count.ule(count.constant(last)));
  }
}
