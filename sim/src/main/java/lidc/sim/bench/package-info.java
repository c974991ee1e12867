/**
 * Runs {@code main} as the test bench of a kernel, and checks each call against the C source. Uses
 * the interpreter and its C library; it knows circuits only as {@code KernelRunner}s.
 */
package lidc.sim.bench;
