/**
 * Static timing, read off a netlist in picoseconds: the delays of a unit, and a design's critical
 * path. Uses the netlist and the target model. The reset signal is not timed.
 */
package lidc.ir.timing;
