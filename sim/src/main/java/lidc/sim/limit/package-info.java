/**
 * The limit of a run: its parallelism, and the fewest cycles that dependences and ports allow. It
 * reads a kernel's regions, is told the operators' times, and knows nothing of any circuit.
 */
package lidc.sim.limit;
