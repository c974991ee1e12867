package lidc.ir.system;

/**
 * A clock, whose rising edges come at {@code phase}, and after each further {@code period}. Times
 * are in picoseconds.
 *
 * @param name empty for the one clock of a system that declares none
 * @param source the clock that this one is derived from, or its own name; clocks of one source are
 *     related, so their ratio never drifts
 */
public record Clock(String name, int period, int phase, String source) {
  /** The Verilog port. */
  public String port() {
    return name.isEmpty() ? "clk" : "clk_" + name;
  }
}
