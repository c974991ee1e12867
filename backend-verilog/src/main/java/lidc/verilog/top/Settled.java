package lidc.verilog.top;

import java.util.List;
import lidc.ir.netlist.Wire;
import org.jspecify.annotations.Nullable;

/**
 * A token of a sequential level. Its data is right from {@code progress} until the run ends.
 *
 * @param registered a register that has the data one cycle later, if there is one already
 */
record Settled(Progress progress, Wire data, @Nullable Wire registered) {
  static Settled inRegister(Progress progress, Wire data) {
    return new Settled(progress, data, data);
  }

  Settled after(Progress more) {
    return new Settled(Progress.all(List.of(progress, more)), data, registered);
  }
}
