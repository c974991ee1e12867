/**
 * The CDFG interpreter, for whole programs and for kernels. Uses {@code lidc.ir} and {@code
 * lidc.sim.call}. It knows no C library: functions without a body are bound from outside.
 */
package lidc.sim.cdfg;
