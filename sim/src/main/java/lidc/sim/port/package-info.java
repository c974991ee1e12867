/**
 * The world outside a compiled function: its caller, its arrays, and the checks of its protocol.
 * Drives the netlist simulator through the ports alone.
 */
package lidc.sim.port;
