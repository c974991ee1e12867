/**
 * Rids a call tree of function pointers, recursion, extra arguments and run-time allocation. Works
 * on copies of the CDFG's functions, and knows nothing of kernels or ports.
 */
package lidc.ir.calls;
