/** The test bench of a system: clocks, sources and sinks around its netlist. */
package lidc.sim.stream;
