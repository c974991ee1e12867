/**
 * Models of the system around a function that is behind a bus: software, memory and protocol checks
 * for AXI and for an ESP socket. Uses the netlist simulator and the bus maps.
 */
package lidc.sim.bus;
