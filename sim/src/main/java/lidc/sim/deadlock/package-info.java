/** Explains a deadlock in the terms of the source. Uses {@code lidc.ir}. */
package lidc.sim.deadlock;
