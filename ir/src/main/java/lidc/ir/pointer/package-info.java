/**
 * What pointers point to, and their values in hardware. Works on inlined functions that still load
 * and store through pointers. Uses the CDFG and its control-flow tools.
 */
package lidc.ir.pointer;
