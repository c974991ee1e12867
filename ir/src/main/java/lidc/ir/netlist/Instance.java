package lidc.ir.netlist;

import java.util.List;
import lidc.ir.source.Location;

/**
 * One use of a module inside another.
 *
 * @param location the source that it was made for; if that is not known, the outer instance's holds
 * @param inputs the outer wire at each of the module's inputs, in their order
 * @param outputs the outer {@link Op#INSTANCE} cell for each of its outputs
 * @param clock the outer input that clocks it, or {@link Cell#NONE} if it shares the outer module's
 *     clock
 * @param reset the outer wire that is high while it is reset, or likewise; it has one if it has a
 *     {@code clock}
 */
public record Instance(
    String name,
    NetModule module,
    String comment,
    Location location,
    List<Integer> inputs,
    List<Integer> outputs,
    int clock,
    int reset) {
  public Instance {
    inputs = List.copyOf(inputs);
    outputs = List.copyOf(outputs);
  }

  Instance with(String otherName, NetModule otherModule) {
    return new Instance(otherName, otherModule, comment, location, inputs, outputs, clock, reset);
  }

  public boolean hasOwnClock() {
    return clock != Cell.NONE;
  }

  public boolean hasOwnReset() {
    return reset != Cell.NONE;
  }
}
