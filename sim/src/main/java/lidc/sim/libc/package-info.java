/**
 * The test bench's C library, which behaves as glibc does on x86-64 in the "C" locale. Uses the
 * interpreter's host interface. All state belongs to one {@code CRuntime}.
 */
package lidc.sim.libc;
