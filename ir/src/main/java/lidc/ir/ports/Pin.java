package lidc.ir.ports;

import lidc.ir.netlist.PortSlice;

/**
 * One port of the top module, or a {@link PortSlice} of one, under a name that is legal Verilog.
 */
public record Pin(String name, Direction direction, int width) {
  /** As the module sees it. */
  public enum Direction {
    IN,
    OUT
  }

  public boolean isInput() {
    return direction == Direction.IN;
  }

  public PortSlice slice() {
    return PortSlice.of(name, width);
  }
}
