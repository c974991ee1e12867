package lidc.sim.cdfg;

import java.util.List;
import lidc.ir.cdfg.Function;
import lidc.ir.cdfg.Variable;
import lidc.sim.cdfg.AddressSpace.Layout;

/**
 * A function, decoded. Its parameters take the first slots of a frame.
 *
 * @param blankFrame a frame that holds the constants, and zero elsewhere
 * @param locals the locals that need an object; the others live in a slot
 * @param stackBytes what one call adds to the stack
 */
@SuppressWarnings("ArrayRecordComponent") // The interpreter's inner loop indexes them.
record Routine(
    Function function, Step[] steps, long[] blankFrame, List<Local> locals, long stackBytes) {
  /** A local in memory, and the slot that holds its address. */
  record Local(Variable variable, Layout layout, int slot) {}
}
