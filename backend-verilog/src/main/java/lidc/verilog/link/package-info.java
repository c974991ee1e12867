/**
 * The hardware between blocks: links over long wires, crossings between clocks, and the reset of
 * each clock. It knows nothing of the blocks at their ends.
 */
package lidc.verilog.link;
