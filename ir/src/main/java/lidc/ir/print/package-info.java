/**
 * Expands {@code printf} and its kin into writes to a console memory. It works on inlined functions
 * whose pointers are not bound yet, and knows nothing of kernels or circuits.
 */
package lidc.ir.print;
