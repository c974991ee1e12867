package lidc.ir.ports;

/** One port of the top module, under a name that is legal Verilog. */
public record Pin(String name, Direction direction, int width) {
  /** As the module sees it. */
  public enum Direction {
    IN,
    OUT
  }

  public boolean isInput() {
    return direction == Direction.IN;
  }
}
