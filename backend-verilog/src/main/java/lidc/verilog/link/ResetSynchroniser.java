package lidc.verilog.link;

import lidc.ir.netlist.ModuleBuilder;
import lidc.ir.netlist.NetModule;
import lidc.ir.netlist.Register;

/**
 * Makes a clock's own reset from the design's, which may end at any time. Instantiate it with
 * {@code clockedBy(clock, m.reset())}. Under either reset style its output is high at the first two
 * edges after the design's reset has ended, and low at the third.
 */
public final class ResetSynchroniser {
  public static final String OUTPUT = "synchronised";

  /** The edges of each clock that the design's reset must last, for all state to be reset in it. */
  public static final int LEAST_RESET_EDGES = 2;

  private ResetSynchroniser() {}

  public static NetModule module() {
    var m = new ModuleBuilder("reset_synchroniser", "Ends reset in step with this clock");
    Register sampled = m.synchroniser("sampled", 1, 1);
    Register settled = m.synchroniser("settled", 1, 1);
    sampled.next(m.bit(false));
    settled.next(sampled);
    m.output(OUTPUT, settled);
    return m.build();
  }
}
