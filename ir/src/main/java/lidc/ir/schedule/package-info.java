/**
 * The static schedule of a system, as data: when each token moves, and the registers that carry it.
 * Analysis chooses it, and the back end builds it. Uses {@code lidc.ir.system}.
 */
package lidc.ir.schedule;
