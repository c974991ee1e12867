/**
 * Gives the interpreters the results of external blocks, by running their hardware. Uses the
 * netlist simulator.
 */
package lidc.sim.external;
