/** What all ways to run a kernel have in common. Uses {@code lidc.ir} only. */
package lidc.sim.call;
