/**
 * The hardware of a system's blocks, before any shell: C functions, the user's modules, and chains.
 * Uses the unit library and {@code lidc.ir.system}.
 */
package lidc.verilog.core;
