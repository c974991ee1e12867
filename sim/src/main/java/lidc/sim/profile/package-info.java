/** Counts what a kernel does while it is interpreted. Uses {@code lidc.sim.cdfg}. */
package lidc.sim.profile;
